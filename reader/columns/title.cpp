#include "reader/columns/title.h"

#include <algorithm>
#include <cctype>

#include "reader/view/plain_text.h"

namespace xylem::reader {

using namespace indexfmt;

namespace {

std::string lower_local_name(std::string_view name) {
  std::string lower(local_part_of(name));
  for (char& c : lower) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return lower;
}

/// 2 for `title` and `ArticleTitle`, 1 for the words that other vocabularies have for it, and else 0.
int title_likeness(std::string_view name, std::string_view parent = {}) {
  const std::string lower = lower_local_name(name);
  for (const std::string_view other_thing : {"journal", "sub", "book", "series"}) {
    if (lower.find(other_thing) != std::string::npos) return 0;
  }
  if (const std::string holder = lower_local_name(parent); holder == "journal" || holder == "series")
    return 0;
  if (lower.ends_with("title") || lower.ends_with("titel") || lower == "titre" || lower == "titulo") return 2;
  return lower == "head" || lower == "heading" || lower == "headline" || lower == "h1" ? 1 : 0;
}

}  // namespace

std::optional<std::string> guess_title(DocumentView& view) {
  constexpr TokenIndex kTokensSearched = 2000;
  constexpr TokenIndex kMostTitleTokens = 100;
  const PathSummary& summary = view.corpus().summary();
  std::optional<std::string> best;
  int best_likeness = 0;
  const auto consider = [&](NodeRef node, int likeness) {
    std::string text;
    append_plain_text(view, node, text);
    if (text.empty()) return;
    best = std::move(text);
    best_likeness = likeness;
  };
  std::optional<NodeRef> attribute;
  for_each_attribute(view, view.root(), [&](NodeRef node, std::string_view name, std::string_view) {
    if (title_likeness(name) == 2) attribute = node;
    return !attribute;
  });
  if (attribute) consider(*attribute, 2);
  for (TokenIndex i = 1; i < std::min(kTokensSearched, view.token_count()) && best_likeness < 2; ++i) {
    if (!view.token(i).is_element()) continue;
    const PathId path = view.token(i).path;
    // The root's own title is the document's, even if the root is a journal.
    const int likeness =
        title_likeness(summary.name(path), summary.depth(path) > 2 ? summary.name(summary.parent(path)) : "");
    if (likeness > best_likeness && view.end_of(i) - i <= kMostTitleTokens) consider({i}, likeness);
  }
  return best;
}

}  // namespace xylem::reader
