// What ranking asks about every document that a document list brings up: how long it is, and whether the list
// still describes it. These are Lucene's norms and live documents. They are read a page at a time when first
// needed, and kept from one search to the next.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "reader/view/corpus.h"
#include "reader/view/document_bits.h"

namespace xylem::reader::search {

/// For the corpora of one store and one thread.
class FirstVersions {
 public:
  /// The documents of one word of DocumentBits.
  struct Page {
    uint64_t number = 0;
    uint64_t end = 0;      ///< it knows the documents before this
    uint64_t regular = 0;  ///< a bit for each that is not large, and has no other version in any commit
    std::array<uint16_t, DocumentBits::kWordBits> least_lengths{};  ///< in scored words
  };

  /// Valid until the next call. It may know documents that the corpus's commit does not.
  const Page& page(Corpus& corpus, uint64_t number) {
    const uint64_t end = std::min(raw(corpus.end()), (number + 1) * DocumentBits::kWordBits);
    const size_t slot = number % kMostPages;
    const Page* known = slot < pages_.size() ? pages_[slot].get() : nullptr;
    return known != nullptr && known->number == number && known->end >= end ? *known
                                                                            : load(corpus, number, end);
  }

 private:
  static constexpr size_t kMostPages = size_t{1} << 18;

  const Page& load(Corpus& corpus, uint64_t number, uint64_t end);

  std::vector<std::unique_ptr<Page>> pages_;
};

}  // namespace xylem::reader::search
