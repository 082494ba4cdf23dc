#include "reader/search/query/lexicon.h"

#include <algorithm>
#include <array>
#include <cassert>
#include <iterator>

#include "reader/matching/document_finder.h"
#include "reader/search/query/column_field.h"

namespace xylem::reader::search {

using namespace indexfmt;

namespace {

bool occurs_in(Corpus& corpus, const Lists& lists) {
  DocumentFinder documents(corpus, lists);
  Occurrences occurrences(corpus.store(), lists);
  for (auto id = documents.next(DocumentId{0}); id; id = documents.next(successor(*id))) {
    const ViewPointer view = corpus.open(*id);
    if (view && occurrences.next(*view, 0) != kEnd) return true;
  }
  return false;
}

bool has_nodes(Corpus& corpus, PathId path) {
  return corpus.dictionaries().tally(path_key(KeyKind::path, path)).first > 0;
}

void make_set(std::vector<std::string>& words) {
  if (!std::ranges::is_sorted(words)) std::ranges::sort(words);
  words.erase(std::unique(words.begin(), words.end()), words.end());
}

/// The marked letters in the endings that a language's stemmer removes, and how many one ending can have.
struct EndingMarks {
  std::string_view language;
  std::string_view letters;  // two bytes each
  int most;
};

constexpr std::array<EndingMarks, 6> kEndingMarks = {{{"catalan", "àèéíïòóú", 1},
                                                      {"french", "âèéî", 1},
                                                      {"italian", "àìò", 1},
                                                      {"portuguese", "áâãçéêíõ", 2},
                                                      {"romanian", "ăâîşţ", 2},
                                                      {"spanish", "áéíó", 1}}};

/// Adds the spellings of `word` with up to `most` marks from byte `from` on.
void add_marked(WordForms& forms, std::string_view letters, const std::string& word, size_t from, int most,
                std::vector<std::string>& out) {
  for (size_t i = 0; most > 0 && i < letters.size(); i += 2) {
    const std::string_view letter = letters.substr(i, 2);
    const std::string bare = forms.unaccented(letter);
    if (bare == letter) continue;
    for (size_t at = word.find(bare, from); at != std::string::npos; at = word.find(bare, at + 1)) {
      const std::string marked = std::string(word).replace(at, bare.size(), letter);
      out.push_back(marked);
      add_marked(forms, letters, marked, at + letter.size(), most - 1, out);
    }
  }
}

/// How the ending of a word that was typed without marks may be written.
std::vector<std::string> marked_endings(WordForms& forms, std::string_view language,
                                        const std::string& word) {
  constexpr size_t kEndingBytes = 7;
  constexpr size_t kLeastStemBytes = 2;
  std::vector<std::string> spellings;
  const auto marks = std::ranges::find(kEndingMarks, language, &EndingMarks::language);
  if (marks == kEndingMarks.end() || !forms.is_plain(word)) return spellings;
  const size_t from = std::max(word.size(), kLeastStemBytes + kEndingBytes) - kEndingBytes;
  add_marked(forms, marks->letters, word, from, marks->most, spellings);
  return spellings;
}

}  // namespace

uint64_t WordGroup::size(size_t corpus) const {
  const WordLists& own = lists[corpus];
  return own.text.count + own.exact_text.count + own.attributes.count + own.exact_attributes.count +
         own.values.count;
}

Lexicon::Lexicon(Corpora corpora, bool stemming) : corpora_(std::move(corpora)), stemming_(stemming) {
  for (const auto& corpus : corpora_) {
    assert(corpus->store().settings().text == settings());
    profiles_.push_back(Profile::of(*corpus));
    vocabularies_.emplace_back(*corpus);
    const Totals& own = profiles_.back()->totals(*corpus);
    totals_.documents += own.documents;
    totals_.elements += own.elements;
    totals_.elements_with_words += own.elements_with_words;
  }
}

WordGroupPointer Lexicon::word(const std::string& word) {
  std::vector<std::string> spellings;
  for (Vocabulary& vocabulary : vocabularies_)
    std::ranges::move(vocabulary.spellings_of(word), std::back_inserter(spellings));
  make_set(spellings);
  if (!vocabularies_.front().stems()) return group_of(spellings);
  WordGroupPointer stems = group_of(terms_of(word, spellings));
  if (stemming_) return stems;
  WordGroupPointer& known = by_spellings_[spellings];
  return known ? known : known = any_of(spellings, stems->statistics);
}

/// The stemmer knows `información` but not `informacion`, so a word also has the stems of its other
/// spellings. The dictionary still lists those that were deleted, and they must not count. If the corpus has
/// no spelling of the word to tell its accents, all that its ending can have are tried.
std::vector<std::string> Lexicon::terms_of(const std::string& typed,
                                           const std::vector<std::string>& spellings) {
  std::vector<std::string> terms{term_of(typed), term_of(profile().forms.unaccented(typed))};
  for (const std::string& spelling : spellings) {
    std::string term = term_of(spelling);
    if (std::ranges::count(terms, term) == 0 && (includes_past_ || occurs(spelling, true)))
      terms.push_back(std::move(term));
  }
  const auto is_there = [&](const std::string& word) { return occurs(word, true); };
  const std::vector<std::string> guesses = marked_endings(profile().forms, settings().language, typed);
  if (!guesses.empty() && std::ranges::none_of(spellings, is_there)) {
    for (const std::string& guess : guesses) {
      std::string term = term_of(guess);
      const auto has_term = [&](Vocabulary& vocabulary) {
        const std::vector<std::string> words = vocabulary.words_of(term);
        return includes_past_ ? !words.empty() : std::ranges::any_of(words, is_there);
      };
      if (std::ranges::count(terms, term) == 0 && std::ranges::any_of(vocabularies_, has_term))
        terms.push_back(std::move(term));
    }
  }
  make_set(terms);
  return terms;
}

/// It has the statistics of the commonest term.
WordGroupPointer Lexicon::group_of(const std::vector<std::string>& terms) {
  WordGroupPointer& known = by_terms_[terms];
  if (known) return known;
  WordGroup group{std::vector<WordLists>(corpora_.size())};
  for (const std::string& term : terms) {
    TermStatistics sum;
    for (size_t i = 0; i < corpora_.size(); ++i) {
      const WordLists lists = vocabularies_[i].lists(vocabularies_[i].words_of(term));
      const TermStatistics own = vocabularies_[i].statistics(term, lists);
      sum = {sum.documents + own.documents, sum.elements + own.elements};
      group.lists[i].add(lists);
    }
    group.statistics = {std::max(group.statistics.documents, sum.documents),
                        std::max(group.statistics.elements, sum.elements)};
  }
  return known = std::make_shared<WordGroup>(std::move(group));
}

WordGroupPointer Lexicon::any_of(const std::vector<std::string>& words, const TermStatistics& statistics) {
  WordGroup group{{}, statistics};
  for (Vocabulary& vocabulary : vocabularies_) group.lists.push_back(vocabulary.lists(words));
  return std::make_shared<WordGroup>(std::move(group));
}

/// A stem's statistics do not tell whether one of its words is still there.
bool Lexicon::occurs(const std::string& word, bool also_exact) {
  for (size_t i = 0; i < corpora_.size(); ++i) {
    const WordLists lists = vocabularies_[i].lists({&word, 1});
    if (occurs_in(*corpora_[i], also_exact ? lists.all_text() : lists.text) ||
        occurs_in(*corpora_[i], also_exact ? lists.all_attributes() : lists.attributes)) {
      return true;
    }
  }
  return false;
}

TermStatistics Lexicon::commonest(const std::vector<std::string>& words) {
  std::vector<std::pair<uint64_t, std::string_view>> ranked;
  for (const std::string& each : words) {
    uint64_t elements = 0;
    for (Vocabulary& vocabulary : vocabularies_)
      elements += vocabulary.elements_with(vocabulary.term_of(each));
    if (elements > 0) ranked.emplace_back(elements, each);
    corpora_.front()->poll();
  }
  for (std::ranges::make_heap(ranked); !ranked.empty(); ranked.pop_back()) {
    std::ranges::pop_heap(ranked);
    if (const std::string best(ranked.back().second); occurs(best, false))
      return group_of({term_of(best)})->statistics;
  }
  return {};
}

std::vector<std::string> Lexicon::with_prefix(std::string_view prefix,
                                              const std::function<bool(std::string_view)>& passes) {
  std::vector<std::string> words;
  for (Vocabulary& vocabulary : vocabularies_) {
    vocabulary.for_each_word(prefix, [&](std::string_view word, std::string_view plain) {
      if (passes(plain)) words.emplace_back(word);
    });
  }
  make_set(words);
  return words;
}

NearWords Lexicon::near(std::string_view word, uint32_t most_edits) {
  NearWords found;
  for (size_t i = 0; i < corpora_.size(); ++i)
    add_near_words(*corpora_[i], vocabularies_[i], word, most_edits, found);
  return found;
}

Field Lexicon::named_paths(const std::string& name) {
  Field found = paths_of_pattern(name);
  if (!found.empty() || !names_column(name)) return found;
  for (const auto& corpus : corpora_) found.push_back(column_paths(*corpus, *find_column(*corpus, name)));
  return found;
}

bool Lexicon::names_column(const std::string& name) {
  return std::ranges::all_of(corpora_, [&](const auto& corpus) { return find_column(*corpus, name); }) &&
         paths_of_pattern(name).empty();
}

Field Lexicon::paths_of_pattern(const std::string& pattern) {
  const PathPattern as_given(pattern);
  const size_t last_step = pattern.rfind('/') + 1;
  const PathPattern as_attribute(pattern.substr(0, last_step) + '@' + pattern.substr(last_step));
  Field found;
  bool exists = false;
  for (const auto& corpus : corpora_) {
    const PathSummary& summary = corpus->summary();
    std::vector<bool>& named = found.emplace_back(summary.size());
    for (uint32_t i = 1; i < summary.size(); ++i) {
      named[i] = as_given.matches(summary, PathId{i}) || as_attribute.matches(summary, PathId{i});
      exists = exists || (named[i] && (includes_past_ || has_nodes(*corpus, PathId{i})));
    }
  }
  return exists ? found : Field();
}

std::shared_ptr<const Field> Lexicon::field(const std::string& pattern) {
  Field found = named_paths(pattern);
  bool exists = false;
  for (size_t i = 0; i < found.size(); ++i) {
    const PathSummary& summary = corpora_[i]->summary();
    std::vector<bool>& inside = found[i];
    for (uint32_t number = 1; number < summary.size(); ++number) {
      const PathId path{number};
      const bool named = inside[number] && (summary.is_element(path) || profiles_[i]->rules[path].is_text);
      inside[number] = named || inside[raw(summary.parent(path))];
      exists = exists || (named && (includes_past_ || has_nodes(*corpora_[i], path)));
    }
  }
  return exists ? std::make_shared<Field>(std::move(found)) : nullptr;
}

double Lexicon::average_length(std::string_view name) {
  Tally sum;
  for (size_t i = 0; i < corpora_.size(); ++i) sum += profiles_[i]->tally_of_name(*corpora_[i], name);
  return sum.first > 0 ? static_cast<double>(sum.second) / static_cast<double>(sum.first) : 0;
}

}  // namespace xylem::reader::search
