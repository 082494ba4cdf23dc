// Phrases in the text of a document: words at consecutive positions, with nothing skipped between them.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "reader/view/corpus.h"

namespace xylem::reader {

/// Says where words that are neighbours in Lane::words do not follow each other in the text.
class PhraseBreaks {
 public:
  explicit PhraseBreaks(Corpus& corpus);

  /// Whether a `skip` element that is not `inline` stands between two positions of Lane::words.
  /// REQUIRES: first <= last
  bool between(DocumentView& view, uint64_t first, uint64_t last);

 private:
  std::optional<Occurrences> skipped_;
};

/// Finds words in a row. Each place has the lists of the words that may stand there.
class Phrase {
 public:
  /// `breaks` must outlive the phrase.
  /// REQUIRES: there is at least one place, and all lists are of Lane::words.
  Phrase(Corpus& corpus, std::span<const Lists> words_by_place, PhraseBreaks& breaks);

  size_t size() const { return places_.size(); }

  /// Where the first match that lies wholly within [begin, end) starts, or kEnd.
  uint64_t next(DocumentView& view, uint64_t begin, uint64_t end);

 private:
  struct Place {
    Occurrences words;
    uint64_t place;
  };

  std::vector<Place> places_;  // the rarest first
  PhraseBreaks& breaks_;
};

}  // namespace xylem::reader
