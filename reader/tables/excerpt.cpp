#include "reader/tables/excerpt.h"

#include "reader/tables/field.h"

namespace xylem::reader {
namespace {

/// An element may hold millions of tags and no text, as in a map.
constexpr uint64_t kMostExcerptTokens = 20'000;

}  // namespace

Excerpt::Excerpt(DocumentView& view, NodeRef node, size_t most_bytes, std::string_view between) {
  std::string scratch;
  const auto append = [&](std::string_view value) {
    truncated = value.size() > most_bytes - text.size();
    text += clipped(value, most_bytes - text.size());
  };
  if (node.member != 0 || view.token(node.token).kind != TokenKind::start) {
    append(string_value(view, node, scratch));
    return;
  }
  for (TokenIndex i = node.token + 1, end = view.end_of(node.token); i < end && !truncated; ++i) {
    if (i - node.token > kMostExcerptTokens) {
      truncated = true;
    } else if (view.token(i).kind == TokenKind::text) {
      append(string_value(view, {i}, scratch));
    } else if (view.token(i).kind == TokenKind::start && view.token(i - 1).kind == TokenKind::end &&
               !text.empty() && !text.ends_with(between)) {
      append(between);
    }
  }
}

}  // namespace xylem::reader
