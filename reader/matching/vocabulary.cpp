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

Lists WordLists::all_text() const { return joined(text, exact_text); }
Lists WordLists::all_attributes() const { return joined(attributes, exact_attributes); }

Vocabulary::Vocabulary(Corpus& corpus) : corpus_(corpus), kinds_{KeyKind::word} {
  const TextSettings& settings = corpus.store().settings().text;
  if (!settings.language.empty()) stemmer_.emplace(settings.language);
  if (!settings.exact.empty()) kinds_.push_back(KeyKind::exact_word);
  if (!settings.text_attributes.empty()) kinds_.push_back(KeyKind::attribute_word);
  if (kinds_.size() == 3) kinds_.push_back(KeyKind::exact_attribute_word);
}

std::string Vocabulary::term_of(std::string_view word) {
  return std::string(stemmer_ ? stemmer_->stem(word) : word);
}

std::vector<std::string> Vocabulary::words_of(std::string_view term) {
  if (!stemmer_) return {std::string(term)};
  std::vector<std::string> words;
  const std::string prefix = stem_word_key(term, "");
  MergedCursor keys = corpus_.dictionaries().cursor(Dictionary::words);
  for (keys.seek(prefix); keys.within(prefix); keys.next())
    words.emplace_back(keys.key().substr(prefix.size()));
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
  return found;
}

Tally Vocabulary::tally(std::string_view term) {
  return corpus_.dictionaries().tally(make_key(stemmer_ ? KeyKind::stem : KeyKind::word, term));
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

void Vocabulary::for_each_word(std::string_view prefix, const std::function<void(std::string_view)>& visit) {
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
    visit(least);
    for (size_t i = 0; i < scans.size(); ++i) {
      if (scans[i].within(prefixes[i]) && scans[i].key().substr(1) == least) scans[i].next();
    }
  }
}

}  // namespace xylem::reader
