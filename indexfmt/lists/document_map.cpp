#include "indexfmt/lists/document_map.h"

#include <utility>

#include "indexfmt/codec/bit_pack.h"

namespace xylem::indexfmt {

DocumentMap::DocumentMap(std::vector<DocumentSpan> spans) : spans_(std::move(spans)) {
  if (spans_.empty()) return;
  // Two to four documents of the mean size lie between entries, and four share a cache line.
  shift_ = std::min(63U, bits_for(spans_.back().begin / size()) + 1);
  guide_.resize((spans_.back().begin >> shift_) + 1);
  size_t document = 0;
  for (size_t i = 0; i < guide_.size(); ++i) {
    while (document + 1 < size() && spans_[document + 1].begin <= uint64_t{i} << shift_) ++document;
    guide_[i] = document;
  }
}

}  // namespace xylem::indexfmt
