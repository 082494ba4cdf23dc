// Which document of a segment holds a word's position, for the writer of document lists.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "indexfmt/codec/search.h"

namespace xylem::indexfmt {

/// Where a document lies in a lane of words, counted from the start of the segment.
struct DocumentSpan {
  uint64_t begin = 0;
  uint32_t size = 0;    ///< 0 for a document that is in no document list
  uint32_t length = 0;  ///< Offsets::scored_words

  bool holds(uint64_t position) const { return position - begin < size; }
};

/// From positions to a segment's documents, in about one cache miss also among millions.
class DocumentMap {
 public:
  DocumentMap() = default;

  /// The spans ascend.
  explicit DocumentMap(std::vector<DocumentSpan> spans);

  size_t size() const { return spans_.size(); }
  const DocumentSpan& operator[](size_t document) const { return spans_[document]; }

  /// A document at or shortly before the one that `find` gives. Both need a map that is not empty.
  size_t near(uint64_t position) const { return guide_[std::min(position >> shift_, guide_.size() - 1)]; }

  /// The last document that begins at or before `position`, or else the first.
  size_t find(uint64_t position) const {
    return first_near_where(near(position) + 1, size(),
                            [&](uint64_t i) { return spans_[i].begin > position; }) -
           1;
  }

 private:
  std::vector<DocumentSpan> spans_;
  std::vector<size_t> guide_;  // what `find` gives for each multiple of 2^shift_
  unsigned shift_ = 0;
};

/// For the rows of a segment's two tables of stretches.
struct DocumentMaps {
  DocumentMap first_versions;
  DocumentMap runs;
};

}  // namespace xylem::indexfmt
