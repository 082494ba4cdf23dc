#include "reader/matching/date_hint.h"

#include <fmt/core.h>

#include <cmath>

#include "indexfmt/text/typed_value.h"
#include "indexfmt/text/utf8.h"
#include "reader/matching/document_finder.h"
#include "reader/view/nodes.h"

namespace xylem::reader {

using namespace indexfmt;

namespace {

constexpr size_t kMostPathsTried = 16;
constexpr size_t kMostSuspectKeys = 64;
constexpr size_t kMostNodesTried = 8;
constexpr size_t kShownBytes = 60;

/// The tags of some nodes of the path's name that the value index does not list as dates.
Lists suspects(Corpus& corpus, PathId path) {
  const std::string_view name = corpus.summary().name(path);
  const KeyKind kind = corpus.summary().is_element(path) ? KeyKind::element_value : KeyKind::attribute_value;
  const auto [texts, hashed] = text_value_ranges(kind, name);
  Lists lists;
  MergedCursor keys = corpus.dictionaries().cursor(Dictionary::values);
  for (const KeyRange& range : {texts, hashed, value_range(kind, name, Scale::number, -HUGE_VAL, HUGE_VAL)}) {
    keys.seek(range.begin);
    for (size_t left = kMostSuspectKeys; left > 0 && keys.valid() && keys.key() < range.end;
         --left, keys.next())
      lists.add(keys);
  }
  return lists;
}

/// `tag` is the start or the end of an element.
std::string value_at(DocumentView& view, TokenIndex tag, PathId path) {
  const PathSummary& summary = view.corpus().summary();
  const Token token = view.token(tag);
  if (token.path != (summary.is_element(path) ? path : summary.parent(path))) return {};
  if (!summary.is_element(path)) return attribute_of(view, tag, summary.name(path)).value_or("");
  std::string scratch;
  constexpr size_t kEnough = 4096;
  return std::string(
      string_value(view, {token.kind == TokenKind::end ? view.start_of(tag) : tag}, scratch, kEnough));
}

std::optional<std::string> first_that_is_no_date(Corpus& corpus, const Lists& tags, PathId path) {
  DocumentFinder documents(corpus, tags);
  Occurrences occurrences(corpus.store(), tags);
  size_t left = kMostNodesTried;
  for (auto id = documents.next(DocumentId{0}); id && left > 0; id = documents.next(successor(*id))) {
    const ViewPointer view = corpus.open(*id);
    for (TokenIndex tag = 0; view && left > 0 && (tag = occurrences.next(*view, tag + 1)) != kEnd; --left) {
      const std::string value(trim_space(value_at(*view, tag, path)));
      if (!value.empty() && !parse_date(value)) return value;
    }
  }
  return std::nullopt;
}

/// One short line.
std::string shown(std::string_view value) {
  size_t end = 0;
  while (end < std::min(value.size(), kShownBytes) && value[end] != '\n') take_char(value, end);
  return std::string(value.substr(0, end)) + (end < value.size() ? "\u2026" : "");
}

}  // namespace

std::optional<std::string> date_hint(Corpus& corpus, std::span<const PathId> paths) {
  const PathSummary& summary = corpus.summary();
  for (const PathId path : paths.first(std::min(paths.size(), kMostPathsTried))) {
    if (path == PathId::document) continue;
    const bool is_element = summary.is_element(path);
    const Lists all =
        corpus.dictionaries().lists(path_key(KeyKind::path, is_element ? path : summary.parent(path)));
    for (const Lists& tags : {suspects(corpus, path), all}) {
      const std::optional<std::string> value = first_that_is_no_date(corpus, tags, path);
      if (!value) continue;
      return fmt::format(
          "'{}' in {}{} is no date, so it fails every comparison with one; dates are written as 2022-04-03 "
          "or "
          "2022-04-03 08:15:00 +0100",
          shown(*value), is_element ? "" : "@", summary.name(path));
    }
  }
  return std::nullopt;
}

}  // namespace xylem::reader
