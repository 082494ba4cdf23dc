#include "reader/search/ranking/first_versions.h"

#include <algorithm>

#include "indexfmt/codec/bit_pack.h"
#include "reader/search/ranking/rank.h"

namespace xylem::reader::search {

using namespace indexfmt;

namespace {

/// Fills `lengths` for the documents from `first` on, as far as one segment has them, and returns their
/// number.
size_t read_lengths(Corpus& corpus, uint64_t first, std::span<uint16_t> lengths) {
  const size_t segment =
      corpus.store().segment_holding(first, [](const Marks& marks) { return marks.documents; });
  const Coverage& coverage = corpus.store().coverage(segment);
  const size_t count = std::min<uint64_t>(lengths.size(), coverage.end.documents - first);
  const auto sizes_in = [&](Lane lane) {
    std::array<uint64_t, DocumentBits::kWordBits> sizes{};
    corpus.catalog().documents().table(segment).get_rows(first - coverage.begin.documents, size_column(lane),
                                                         std::span(sizes).first(count));
    return sizes;
  };
  const auto words = sizes_in(Lane::words);
  const auto attribute_words = sizes_in(Lane::attribute_words);
  const auto exact_words = sizes_in(Lane::exact_words);
  for (size_t i = 0; i < count; ++i)
    lengths[i] =
        static_cast<uint16_t>(std::min<uint64_t>(words[i] + attribute_words[i] - exact_words[i], UINT16_MAX));
  return count;
}

}  // namespace

const FirstVersions::Page& FirstVersions::load(Corpus& corpus, uint64_t number, uint64_t end) {
  const uint64_t begin = number * DocumentBits::kWordBits;
  assert(begin < end);
  Page page{number, end, low_bits(UINT64_MAX, static_cast<unsigned>(end - begin))};
  for (uint64_t id = begin; id < end;)
    id += read_lengths(corpus, id, std::span(page.least_lengths).subspan(id - begin, end - id));
  for (uint64_t id = begin; id < end && (id = raw(next_irregular(corpus, DocumentId{id}))) < end; ++id)
    page.regular &= ~(uint64_t{1} << (id - begin));
  const size_t slot = number % kMostPages;
  if (slot >= pages_.size()) pages_.resize(slot + 1);
  return *(pages_[slot] = std::make_unique<Page>(page));
}

}  // namespace xylem::reader::search
