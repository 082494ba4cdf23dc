#include "reader/search/query/search_hints.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "reader/matching/date_hint.h"
#include "reader/matching/edit_distance.h"
#include "reader/search/concordance/dictionary_words.h"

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

/// Those with the fewest edits, the commonest first.
std::vector<std::string> nearest_words(Lexicon& lexicon, const std::string& word) {
  constexpr size_t kMostWords = 3;
  constexpr size_t kShortWordBytes = 4;
  WordForms& forms = lexicon.profile().forms;
  std::map<std::string, uint32_t> near;
  for (const auto& [spelling, edits] :
       lexicon.near(forms.plain(word), word.size() <= kShortWordBytes ? 1 : kMaxEdits))
    near.emplace(word_key(forms, spelling), edits);
  std::vector<WordCount> found;
  for (uint32_t wanted = 0; wanted <= kMaxEdits && found.empty(); ++wanted) {
    for (const auto& [key, edits] : near) {
      WordCount count = edits == wanted ? count_listed_word(lexicon, key) : WordCount{};
      count.score = static_cast<double>(count.count);
      if (count.count > 0) found.push_back(std::move(count));
    }
  }
  std::ranges::sort(found, &WordCount::beats);
  std::vector<std::string> words;
  for (size_t i = 0; i < std::min(found.size(), kMostWords); ++i)
    words.push_back(written_form(lexicon, found[i].key));
  return words;
}

std::string missing_word_hint(Lexicon& lexicon, const std::string& word) {
  const std::vector<std::string> nearest = nearest_words(lexicon, word);
  std::string hint = fmt::format("no document has the word '{}'", word);
  for (size_t i = 0; i < nearest.size(); ++i)
    hint += fmt::format("{} '{}'",
                        i > 0                ? ","
                        : nearest.size() > 1 ? "; the nearest are"
                                             : "; the nearest is",
                        nearest[i]);
  return hint;
}

/// Some of the plan's words that not even `exact` text has.
std::vector<std::string> missing_words(const SearchPlan& plan, Lexicon& lexicon) {
  std::vector<std::string> missing;
  for (const std::string& word : plan.unscored_words) {
    if (missing.size() < kMostHintsOfAKind && std::ranges::count(missing, word) == 0 &&
        std::ranges::count(plan.unknown_fields, word) == 0 &&
        count_listed_word(lexicon, word_key(lexicon.profile().forms, word)).count == 0)
      missing.push_back(word);
  }
  return missing;
}

}  // namespace

std::vector<std::string> query_hints(const SearchPlan& plan, Lexicon& lexicon,
                                     const std::function<bool()>& finds_nothing) {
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
  if (const std::vector<std::string> missing = missing_words(plan, lexicon);
      !missing.empty() && finds_nothing()) {
    for (const std::string& word : missing) hints.push_back(missing_word_hint(lexicon, word));
  }
  return hints;
}

}  // namespace xylem::reader::search
