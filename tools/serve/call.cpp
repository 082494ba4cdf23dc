#include "tools/serve/call.h"

#include <fmt/core.h>

#include "formats/output/escape.h"
#include "reader/api/access.h"

namespace xylem::tools::serve {
namespace {

using namespace reader;

constexpr uint64_t kMostRows = 1000;

/// An element may hold millions of tags and no text, as in a map.
constexpr uint64_t kMostExcerptTokens = 20'000;

}  // namespace

std::string Call::document_name() const { return formats::unescape_name(parameters.required("doc")); }

std::vector<std::string> Call::document_patterns() const {
  std::vector<std::string> patterns = parameters.all("doc");
  for (std::string& pattern : patterns) pattern = formats::unescape_name(pattern);
  return patterns;
}

std::shared_ptr<Corpus> Call::corpus() const {
  return Access::corpora(snapshot, {.cancelled = cancelled}).front();
}

void Call::check() const {
  if (cancelled()) throw Error(ErrorCode::cancelled, "the request was cancelled");
}

Page::Page(const Parameters& parameters, uint64_t usual_limit)
    : offset(parameters.number("offset")), limit(parameters.number("limit", usual_limit)) {
  if (limit > kMostRows) {
    throw Error(ErrorCode::limit,
                fmt::format("limit may be {} at most; use offset for more rows", kMostRows));
  }
}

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

}  // namespace xylem::tools::serve
