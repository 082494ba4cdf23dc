#include "reader/search/query/search_hints.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "reader/matching/date_hint.h"
#include "reader/matching/edit_distance.h"

namespace xylem::reader::search {

using namespace indexfmt;

namespace {

constexpr size_t kMostHintsOfAKind = 5;

/// Longer names are compared by their beginnings.
constexpr size_t kComparedNameBytes = 64;

std::string comparable(std::string_view name) {
  std::string lower(name.substr(0, kComparedNameBytes));
  for (char& c : lower) c = is_ascii_letter(c) ? static_cast<char>(c | 0x20) : c;
  return lower;
}

/// Of the elements, attributes and columns.
std::string_view nearest_name(Lexicon& lexicon, std::string_view field) {
  std::set<std::string_view> names;
  for (const auto& corpus : lexicon.corpora()) {
    for (uint32_t i = 1; i < corpus->summary().size(); ++i) names.insert(corpus->summary().name(PathId{i}));
    for (const Column& column : corpus->store().settings().columns) names.insert(column.name);
  }
  const std::string wanted = comparable(field.substr(field.rfind('/') + 1));
  std::string_view nearest;
  size_t least = wanted.size() / 2 + 1;
  for (const std::string_view name : names) {
    const size_t edits = edit_distance(wanted, comparable(name));
    if (edits < least) std::tie(least, nearest) = std::pair(edits, name);
  }
  return nearest;
}

std::string unknown_field_hint(Lexicon& lexicon, const std::string& field) {
  if (!lexicon.named_paths(field).empty()) {
    return fmt::format(
        "the words of the attribute '{0}' are not indexed, so '{0}' was taken as a word; compare it in --in, "
        "or "
        "list it in text_attributes",
        field);
  }
  const std::string_view nearest = nearest_name(lexicon, field);
  return fmt::format("no element, attribute or column is named '{}', so it was taken as a word{}", field,
                     nearest.empty() ? "" : fmt::format("; the nearest is '{}'", nearest));
}

std::optional<std::string> range_hint(Lexicon& lexicon, const FieldRange& range) {
  if (range.values.intervals.front().scale != Scale::date) return std::nullopt;
  for (size_t corpus = 0; corpus < range.lists.size(); ++corpus) {
    std::vector<PathId> paths;
    for (uint32_t i = 0; i < range.lists[corpus].named.size(); ++i) {
      if (range.lists[corpus].named[i]) paths.push_back(PathId{i});
    }
    if (std::optional<std::string> hint = date_hint(*lexicon.corpora()[corpus], paths)) return hint;
  }
  return std::nullopt;
}

}  // namespace

std::vector<std::string> field_hints(const SearchPlan& plan, Lexicon& lexicon) {
  std::vector<std::string> hints;
  for (const std::string& field : std::set(plan.unknown_fields.begin(), plan.unknown_fields.end())) {
    if (hints.size() < kMostHintsOfAKind) hints.push_back(unknown_field_hint(lexicon, field));
  }
  for (const Term& term : plan.terms) {
    if (std::optional<std::string> hint = term.range ? range_hint(lexicon, *term.range) : std::nullopt) {
      hints.push_back(std::move(*hint));
      break;
    }
  }
  return hints;
}

}  // namespace xylem::reader::search
