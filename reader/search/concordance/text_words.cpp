#include "reader/search/concordance/text_words.h"

#include <algorithm>

namespace xylem::reader::search {

using namespace indexfmt;

namespace {

constexpr uint64_t kWordsReadAtOnce = 4096;

Lists starts_of_targets(Corpus& corpus, const Targets& targets) {
  Lists starts;
  for (uint32_t i = 1; i < corpus.summary().size() && !targets.is_listed(); ++i) {
    if (targets.has_path(PathId{i}) && corpus.summary().is_element(PathId{i}))
      starts.add(corpus.dictionaries().lists(path_key(KeyKind::path, PathId{i})));
  }
  return starts;
}

}  // namespace

void TextWords::add(size_t corpus, DocumentView& view, const Element& scope, WordRange range) {
  const Place place{corpus, view.id()};
  words_.for_each(view, lexicon_.profile(corpus), scope, range,
                  [&](const std::string& key, std::string_view written) {
                    if (!key.starts_with(prefix_)) return;
                    Entry& entry = entries_[key];
                    if (std::exchange(entry.last_document, place) != place || entry.count == 0)
                      ++entry.documents;
                    ++entry.count;
                    entry.written.add(written);
                  });
}

void TextWords::add_around(const MatchCursor& matches, uint64_t window) {
  const auto widened = [&](uint64_t words) {
    return words_.widened(matches.view(), lexicon_.profile(matches.corpus()), matches.scope(),
                          matches.words(), words);
  };
  const WordRange around = widened(window);
  const WordRange match = widened(0);
  add(matches.corpus(), matches.view(), matches.scope(), {match.lane, around.begin, match.begin});
  add(matches.corpus(), matches.view(), matches.scope(), {match.lane, match.end, around.end});
}

void TextWords::add(size_t corpus, DocumentView& view, const Element& scope) {
  for (const Lane lane : kWordLanes) {
    for (WordRange part{lane, scope.begin[lane]}; part.begin < scope.end[lane]; part.begin = part.end) {
      part.end = std::min(part.begin + kWordsReadAtOnce, scope.end[lane]);
      part.end = words_.widened(view, lexicon_.profile(corpus), scope, part, 0).end;
      add(corpus, view, scope, part);
      view.corpus().poll();
    }
  }
}

void TextWords::add(size_t corpus_number, const Targets& targets) {
  Corpus& corpus = *lexicon_.corpora()[corpus_number];
  Occurrences starts(corpus.store(), starts_of_targets(corpus, targets));
  for (auto id = targets.documents().next(DocumentId{0}); id && *id < corpus.end();
       id = targets.documents().next(successor(*id))) {
    corpus.poll();
    const ViewPointer view = corpus.open(*id);
    if (!view) continue;
    const auto first_from = [&](TokenIndex from) {
      if (!targets.is_listed()) return starts.next(*view, from);
      const std::span listed = targets.listed_in(*id);
      const auto found = std::ranges::lower_bound(listed, NodeRef{from}, {}, &DocumentNode::node);
      return found == listed.end() ? kEnd : found->node.token;
    };
    for (TokenIndex start = first_from(0); start != kEnd;) {
      const Element scope = Element::at(*view, start);
      add(corpus_number, *view, scope);
      start = first_from(scope.end.tokens());
    }
  }
}

void TextWords::add(std::span<const Targets> targets) {
  for (size_t corpus = 0; corpus < targets.size(); ++corpus) add(corpus, targets[corpus]);
}

uint64_t TextWords::count_of(const std::string& key) const {
  const auto found = entries_.find(key);
  return found == entries_.end() ? 0 : found->second.count;
}

std::vector<WordCount> TextWords::take() && {
  std::vector<WordCount> words;
  words.reserve(entries_.size());
  for (const auto& [key, entry] : entries_)
    words.push_back(
        {key, entry.count, entry.documents, static_cast<double>(entry.count), entry.written.text()});
  return words;
}

}  // namespace xylem::reader::search
