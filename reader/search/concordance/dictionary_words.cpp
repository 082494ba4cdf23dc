#include "reader/search/concordance/dictionary_words.h"

#include <algorithm>
#include <map>

#include "reader/matching/document_finder.h"
#include "reader/search/cursors/document_cursor.h"
#include "reader/search/ranking/rank.h"
#include "reader/search/snippets/element_text.h"

namespace xylem::reader::search {

using namespace indexfmt;

namespace {

constexpr size_t kUsesReadToSpell = 9;

/// The keys of one kind in one corpus. Those of words and those of spellings both ascend by plain form.
struct KeyScan {
  size_t corpus;
  std::string prefix;
  MergedCursor keys;

  bool valid() const { return keys.within(prefix); }
  std::string_view form() const { return split_pointer_key(keys.key()).first; }
};

uint64_t size_of(const WordLists& lists) {
  return lists.text.count + lists.exact_text.count + lists.attributes.count + lists.exact_attributes.count;
}

WordLists lists_of_key(Vocabulary& vocabulary, const std::string& key) {
  std::vector<std::string> spellings = vocabulary.spellings_of(key);
  std::erase_if(spellings,
                [&](const std::string& word) { return word_key(vocabulary.forms(), word) != key; });
  return vocabulary.lists(spellings);
}

void count_on_shelf(Corpus& corpus, const Shelves& shelves, const Shelf& shelf, const WordLists& words,
                    WordCount& found) {
  std::vector<std::unique_ptr<DocumentCursor>> cursors;
  for (const Lists* lists : {&words.text, &words.attributes, &words.exact_text, &words.exact_attributes})
    std::ranges::move(DocumentCursor::open(corpus, *lists, shelf), std::back_inserter(cursors));
  for (uint64_t from = shelf.begin; from < shelf.end;) {
    uint64_t row = kEnd;
    for (const auto& cursor : cursors) row = std::min(row, cursor->seek(from));
    from = shelves.next_current(shelf, row);
    if (from != row || row == shelf.end) continue;
    ++from;
    ++found.documents;
    for (const auto& cursor : cursors) found.count += cursor->seek(row) == row ? cursor->count() : 0;
  }
}

void count_in_unlisted_documents(Corpus& corpus, const Shelves& shelves, const WordLists& words,
                                 WordCount& found) {
  DocumentId id = shelves.next_unlisted(DocumentId{0});
  if (id >= corpus.end()) return;
  DocumentFinder with_text(corpus, words.all_text());
  DocumentFinder with_attributes(corpus, words.all_attributes());
  Occurrences text(corpus.store(), words.all_text());
  Occurrences attributes(corpus.store(), words.all_attributes());
  for (; id < corpus.end(); corpus.poll()) {
    const DocumentId holder =
        std::min(with_text.next(id).value_or(corpus.end()), with_attributes.next(id).value_or(corpus.end()));
    if (const ViewPointer view = holder == id ? corpus.open(id) : nullptr) {
      const uint64_t count = text.count(*view, 0, view->size()[Lane::words]) +
                             attributes.count(*view, 0, view->size()[Lane::attribute_words]);
      found.count += count;
      found.documents += count > 0 ? 1 : 0;
    }
    id = shelves.next_unlisted(std::max(holder, successor(id)));
  }
}

void read_uses(Corpus& corpus, Profile& profile, const Lists& lists, size_t& left, WrittenForm& form) {
  if (lists.count == 0) return;
  DocumentFinder documents(corpus, lists);
  Occurrences uses(corpus.store(), lists);
  PassageReader reader;
  for (auto id = documents.next(DocumentId{0}); id && left > 0; id = documents.next(successor(*id))) {
    const ViewPointer view = corpus.open(*id);
    for (uint64_t at = 0; view && left > 0 && (at = uses.next(*view, at)) != kEnd; ++at, --left) {
      const Passage& passage =
          reader.read(*view, profile, Element::root(*view, {}), {lists.lane, at, at + 1});
      form.add(passage.bytes(passage[at].begin, passage[at].end));
    }
  }
}

}  // namespace

void for_each_listed_word(Lexicon& lexicon, const std::string& prefix,
                          const std::function<void(const std::string& key, uint64_t most)>& visit) {
  WordForms& forms = lexicon.profile().forms;
  std::vector<KeyScan> scans;
  for (size_t corpus = 0; corpus < lexicon.corpora().size(); ++corpus) {
    std::vector<KeyKind> kinds{KeyKind::spelling};
    std::ranges::copy(lexicon.vocabulary(corpus).kinds(), std::back_inserter(kinds));
    for (const KeyKind kind : kinds) {
      scans.push_back({corpus, make_key(kind, without_suffix(prefix)),
                       lexicon.corpora()[corpus]->dictionaries().cursor(Dictionary::words)});
      scans.back().keys.seek(scans.back().prefix);
    }
  }
  Lists plain_lists;
  for (std::string least;; lexicon.corpora().front()->poll()) {
    std::erase_if(scans, [](const KeyScan& scan) { return !scan.valid(); });
    if (scans.empty()) return;
    least = std::ranges::min_element(scans, {}, &KeyScan::form)->form();
    std::map<std::string, uint64_t> words;  // `c`, `c#` and `c++` have one plain form
    for (KeyScan& scan : scans) {
      for (; scan.valid() && scan.form() == least; scan.keys.next()) {
        if (indexfmt::kind_of(scan.prefix) == KeyKind::spelling) {
          const std::string spelling(split_pointer_key(scan.keys.key()).second);
          words[word_key(forms, spelling)] += size_of(lexicon.vocabulary(scan.corpus).lists({&spelling, 1}));
        } else if (forms.is_plain(least)) {
          plain_lists.parts.clear();
          plain_lists.count = 0;
          plain_lists.add(scan.keys);
          words[least] += plain_lists.count;
        }
      }
    }
    for (const auto& [key, most] : words) {
      if (most > 0 && key.starts_with(prefix)) visit(key, most);
    }
  }
}

WordCount count_listed_word(Lexicon& lexicon, const std::string& key) {
  WordCount found{key};
  for (size_t i = 0; i < lexicon.corpora().size(); ++i) {
    Corpus& corpus = *lexicon.corpora()[i];
    const WordLists lists = lists_of_key(lexicon.vocabulary(i), key);
    const std::shared_ptr<const Shelves> shelves = lexicon.profile(i).shelves(corpus);
    for (const Shelf& shelf : shelves->all()) count_on_shelf(corpus, *shelves, shelf, lists, found);
    count_in_unlisted_documents(corpus, *shelves, lists, found);
  }
  return found;
}

std::string written_form(Lexicon& lexicon, const std::string& key) {
  WrittenForm form;
  size_t left = kUsesReadToSpell;
  for (size_t i = 0; i < lexicon.corpora().size() && left > 0; ++i) {
    const WordLists words = lists_of_key(lexicon.vocabulary(i), key);
    for (const Lists& lists : {words.all_text(), words.all_attributes()})
      read_uses(*lexicon.corpora()[i], lexicon.profile(i), lists, left, form);
  }
  return form.text();
}

}  // namespace xylem::reader::search
