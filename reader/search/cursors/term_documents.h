// The documents of one shelf that may have a term, and the most that its weighted frequency can be in each.
//
// A term has several document lists: for the words of a stem, for each lane, and for the heavy elements,
// whose words are listed a second time. Each has a factor, and the sum of counts times factors bounds the
// frequency. With `c` words in all, of which `h` are heavy, that is `c * light + h * (heavy - light)` for the
// greatest weights of the two kinds of element. Where each kind has one weight, it is the frequency itself,
// and no document need be opened.
#pragma once

#include <memory>
#include <vector>

#include "reader/search/cursors/document_cursor.h"
#include "reader/search/cursors/sweep.h"

namespace xylem::reader::search {

/// Which words a frequency is of.
enum class Counted {
  nothing,  ///< it only tells where the term is, and reads fewer lists
  light,    ///< at least those outside heavy elements
  all,
};

/// It only moves forward, and what it says of a row that is not current means nothing.
class TermDocuments {
 public:
  TermDocuments(Corpus& corpus, const WordLists& lists, const Shelf& shelf, Counted counted,
                const PathWeights& weights, const Term& term, uint64_t matches_per_word);

  /// The number of positions.
  uint64_t size() const { return size_; }

  /// No document from `from` up to this one has the term.
  uint64_t first_possible(uint64_t from);

  Frequency most_in(uint64_t document);

  /// Calls `visit(document, frequency)` for each list that has a document of [from, end). A document's
  /// frequencies add up to what `most_in` would give.
  template <class Visit>
  void for_each_in(uint64_t from, uint64_t end, Visit visit) {
    for (const List& list : lists_) {
      list.cursor->for_each_in(from, end, [&, factor = list.factor](uint64_t document, uint64_t count) {
        visit(document, factor * static_cast<double>(static_cast<int64_t>(count)));
      });
    }
  }

  /// Calls `visit(frequency, length)` such that each document of [from, end) has at most the frequency and at
  /// least the length of some call.
  template <class Visit>
  void for_each_bound(uint64_t from, uint64_t end, Visit visit) {
    note_bounds(from, end);
    for (const List& list : lists_) {
      if (list.is_heavy) continue;
      double others = 0;
      for (const List& other : lists_) others += &other != &list ? other.most : 0;
      for (const indexfmt::CountBound& bound : list.bounds)
        visit(others + list.factor * static_cast<double>(bound.count), bound.length);
    }
  }

 private:
  struct List {
    std::unique_ptr<DocumentCursor> cursor;
    double factor;
    bool is_heavy;
    // For the last window.
    std::span<const indexfmt::CountBound> bounds;
    double most = 0;
  };

  void note_bounds(uint64_t from, uint64_t end);

  std::vector<List> lists_;
  uint64_t size_ = 0;
};

}  // namespace xylem::reader::search
