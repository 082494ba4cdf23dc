#include "reader/matching/vocabulary.h"

#include <algorithm>

namespace xylem::reader {

using namespace indexfmt;

namespace {

Lists joined(Lists first, const Lists& second) {
  first.add(second);
  return first;
}

Lists& lists_of_kind(WordLists& lists, KeyKind kind) {
  switch (kind) {
    case KeyKind::exact_word: return lists.exact_text;
    case KeyKind::attribute_word: return lists.attributes;
    case KeyKind::exact_attribute_word: return lists.exact_attributes;
    default: return lists.text;
  }
}

}  // namespace

void WordLists::add(const WordLists& other) {
  for (Lists WordLists::*lists : {&WordLists::text, &WordLists::heavy_text, &WordLists::exact_text,
                                  &WordLists::attributes, &WordLists::exact_attributes, &WordLists::values})
    (this->*lists).add(other.*lists);
}

Lists WordLists::all_text() const { return joined(text, exact_text); }
Lists WordLists::all_attributes() const { return joined(attributes, exact_attributes); }

Vocabulary::Vocabulary(Corpus& corpus)
    : corpus_(corpus), forms_(corpus.store().settings().text), kinds_{KeyKind::word} {
  const TextSettings& settings = corpus.store().settings().text;
  if (!settings.exact.empty()) kinds_.push_back(KeyKind::exact_word);
  if (!settings.text_attributes.empty()) kinds_.push_back(KeyKind::attribute_word);
  if (kinds_.size() == 3) kinds_.push_back(KeyKind::exact_attribute_word);
}

std::vector<std::string> Vocabulary::words_of(std::string_view term) {
  if (!stems()) return {std::string(term)};
  std::vector<std::string> words;
  const std::string prefix = stem_word_key(term, "");
  MergedCursor keys = corpus_.dictionaries().cursor(Dictionary::words);
  for (keys.seek(prefix); keys.within(prefix); keys.next())
    words.emplace_back(keys.key().substr(prefix.size()));
  return words;
}

std::vector<std::string> Vocabulary::spellings_of(std::string_view typed) {
  const std::string plain = forms_.plain(typed);
  std::vector<std::string> words{forms_.asks_for(typed, plain) ? plain : std::string(typed)};
  const std::string prefix = spelling_key(plain, "");
  MergedCursor keys = corpus_.dictionaries().cursor(Dictionary::words);
  for (keys.seek(prefix); keys.within(prefix); keys.next()) {
    const std::string_view word = keys.key().substr(prefix.size());
    if (word != words.front() && forms_.asks_for(typed, word)) words.emplace_back(word);
  }
  std::ranges::sort(words);
  return words;
}

WordLists Vocabulary::lists(std::span<const std::string> words) {
  WordLists found;
  for (const KeyKind kind : kinds_) {
    for (const std::string& word : words) {
      corpus_.poll();
      lists_of_kind(found, kind).add(corpus_.dictionaries().lists(make_key(kind, word)));
    }
  }
  if (corpus_.store().settings().listed_weights.empty()) return found;
  for (const std::string& word : words)
    found.heavy_text.add(corpus_.dictionaries().lists(make_key(KeyKind::heavy_word, word)));
  return found;
}

Tally Vocabulary::tally(std::string_view term) {
  return corpus_.dictionaries().tally(make_key(stems() ? KeyKind::stem : KeyKind::word, term));
}

TermStatistics Vocabulary::statistics(std::string_view term, const WordLists& term_lists) {
  const Tally stored = tally(term);
  TermStatistics found{static_cast<uint64_t>(stored.first), static_cast<uint64_t>(stored.second)};
  if (found.elements == 0 || corpus_.large_documents().empty()) return found;
  Occurrences text(corpus_.store(), term_lists.text);
  Occurrences attributes(corpus_.store(), term_lists.attributes);
  for (const DocumentId id : corpus_.large_documents()) {
    const ViewPointer view = corpus_.open(id);
    if (view && (text.next(*view, 0) != kEnd || attributes.next(*view, 0) != kEnd)) ++found.documents;
  }
  return found;
}

void Vocabulary::for_each_word(std::string_view prefix, const VisitWord& visit) {
  for_each_plain_word(prefix, visit);
  const std::string first = make_key(KeyKind::spelling, prefix);
  MergedCursor keys = corpus_.dictionaries().cursor(Dictionary::words);
  for (keys.seek(first); keys.within(first); keys.next()) {
    const auto [plain, word] = split_pointer_key(keys.key());
    visit(word, plain);
    corpus_.poll();
  }
}

void Vocabulary::for_each_plain_word(std::string_view prefix, const VisitWord& visit) {
  std::vector<MergedCursor> scans;
  std::vector<std::string> prefixes;
  for (const KeyKind kind : kinds_) {
    prefixes.push_back(make_key(kind, prefix));
    scans.emplace_back(corpus_.dictionaries().cursor(Dictionary::words)).seek(prefixes.back());
  }
  for (std::string least;; corpus_.poll()) {
    bool any = false;
    for (size_t i = 0; i < scans.size(); ++i) {
      if (!scans[i].within(prefixes[i]) || (any && scans[i].key().substr(1) >= least)) continue;
      least = scans[i].key().substr(1);
      any = true;
    }
    if (!any) return;
    if (forms_.is_plain(least)) visit(least, least);
    for (size_t i = 0; i < scans.size(); ++i) {
      if (scans[i].within(prefixes[i]) && scans[i].key().substr(1) == least) scans[i].next();
    }
  }
}

}  // namespace xylem::reader
