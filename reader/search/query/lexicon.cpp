#include "reader/search/query/lexicon.h"

#include <fmt/core.h>

#include <algorithm>

#include "reader/matching/document_finder.h"
#include "xylem/error.h"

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

}  // namespace

uint64_t WordGroup::size(size_t corpus) const {
  const WordLists& own = lists[corpus];
  return own.text.count + own.exact_text.count + own.attributes.count + own.exact_attributes.count;
}

Lexicon::Lexicon(Corpora corpora) : corpora_(std::move(corpora)) {
  const Store& first = corpora_.front()->store();
  for (const auto& corpus : corpora_) {
    if (corpus->store().settings().text.keep_accents != first.settings().text.keep_accents) {
      throw Error(ErrorCode::usage,
                  fmt::format("{} and {} differ in keep_accents, so they cannot be searched as one; "
                              "`xylem rebuild` changes the setting",
                              first.name(), corpus->store().name()));
    }
    profiles_.push_back(Profile::of(*corpus));
    vocabularies_.emplace_back(*corpus);
    const Totals& own = profiles_.back()->totals(*corpus);
    totals_.documents += own.documents;
    totals_.elements += own.elements;
    totals_.elements_with_words += own.elements_with_words;
  }
}

WordGroupPointer Lexicon::word(const std::string& word) {
  std::vector<std::string> terms;
  std::string key;
  for (Vocabulary& vocabulary : vocabularies_)
    key.append(terms.emplace_back(vocabulary.term_of(word))).append(" ");
  WordGroupPointer& known = groups_[key];
  if (known) return known;
  WordGroup group;
  for (size_t i = 0; i < corpora_.size(); ++i) {
    Vocabulary& vocabulary = vocabularies_[i];
    group.lists.push_back(vocabulary.lists(vocabulary.words_of(terms[i])));
    const TermStatistics own = vocabulary.statistics(terms[i], group.lists.back());
    group.statistics.documents += own.documents;
    group.statistics.elements += own.elements;
  }
  return known = std::make_shared<WordGroup>(std::move(group));
}

WordGroupPointer Lexicon::any_of(const std::vector<std::string>& words, const TermStatistics& statistics) {
  WordGroup group{{}, statistics};
  for (Vocabulary& vocabulary : vocabularies_) group.lists.push_back(vocabulary.lists(words));
  return std::make_shared<WordGroup>(std::move(group));
}

/// A stem's statistics do not tell whether one of its words is still there.
bool Lexicon::occurs(const std::string& word) {
  for (size_t i = 0; i < corpora_.size(); ++i) {
    const WordLists lists = vocabularies_[i].lists({&word, 1});
    if (occurs_in(*corpora_[i], lists.text) || occurs_in(*corpora_[i], lists.attributes)) return true;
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
    if (const std::string best(ranked.back().second); occurs(best)) return word(best)->statistics;
  }
  return {};
}

std::vector<std::string> Lexicon::with_prefix(std::string_view prefix) {
  std::vector<std::string> words;
  for (Vocabulary& vocabulary : vocabularies_) {
    const auto earlier = std::ssize(words);
    vocabulary.for_each_word(prefix, [&](std::string_view each) { words.emplace_back(each); });
    std::ranges::inplace_merge(words, words.begin() + earlier);
  }
  words.erase(std::unique(words.begin(), words.end()), words.end());
  return words;
}

NearWords Lexicon::near(std::string_view word, uint32_t most_edits) {
  NearWords found;
  for (size_t i = 0; i < corpora_.size(); ++i)
    add_near_words(*corpora_[i], vocabularies_[i], word, most_edits, found);
  return found;
}

std::shared_ptr<const Field> Lexicon::field(const std::string& pattern) {
  const PathPattern as_given(pattern);
  const PathPattern as_attribute('@' + pattern);
  Field found;
  bool exists = false;
  for (size_t i = 0; i < corpora_.size(); ++i) {
    const PathSummary& summary = corpora_[i]->summary();
    std::vector<bool>& inside = found.emplace_back(summary.size());
    for (uint32_t number = 1; number < summary.size(); ++number) {
      const PathId path{number};
      const bool named = (as_given.matches(summary, path) || as_attribute.matches(summary, path)) &&
                         (summary.is_element(path) || profiles_[i]->rules[path].is_text);
      inside[number] = named || inside[raw(summary.parent(path))];
      exists =
          exists || (named && corpora_[i]->dictionaries().tally(path_key(KeyKind::path, path)).first > 0);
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
