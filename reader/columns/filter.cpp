#include "reader/columns/filter.h"

#include <algorithm>

#include "reader/columns/condition.h"
#include "reader/columns/stored_column.h"
#include "reader/storage/store_cache.h"

namespace xylem::reader {

using namespace indexfmt;

namespace {

constexpr size_t kRememberedFilters = 4;

/// The dictionary is sorted, so a range of keys is a range of ordinals.
std::vector<std::pair<Ordinal, Ordinal>> ordinals_in(const ColumnBlock& block, const Condition& condition) {
  std::vector<std::pair<Ordinal, Ordinal>> ordinals;
  ordinals.reserve(condition.ranges.size());
  for (const auto& [begin, end] : condition.ranges) {
    ordinals.emplace_back(block.rank(begin), end ? block.rank(*end) : block.key_count());
  }
  return ordinals;
}

DocumentBits documents_meeting(Corpus& corpus, const Condition& condition) {
  DocumentBits bits(corpus.end());
  const StoredColumn stored(corpus.store(), *condition.column);
  // Rows come from the oldest to the newest, so the last that the commit sees has the last word.
  for (ColumnBlock block : stored.blocks()) {
    block.preload();
    const std::vector<std::pair<Ordinal, Ordinal>> wanted = ordinals_in(block, condition);
    for (uint64_t row = 0; row < block.rows(); ++row) {
      if (row % 1024 == 0) corpus.poll();
      const DocumentId document = block.document(row);
      if (document >= corpus.end() || block.commit(row) > corpus.commit()) continue;
      bool passes = false;
      block.for_each_ordinal(row, [&](Ordinal ordinal) {
        for (const auto& [begin, end] : wanted) passes |= ordinal >= begin && ordinal < end;
      });
      bits.set(document, passes);
    }
  }
  return bits;
}

}  // namespace

std::shared_ptr<const DocumentBits> passing_documents(Corpus& corpus,
                                                      const std::vector<std::string>& filters) {
  using Key = std::pair<CommitNumber, std::vector<std::string>>;
  thread_local StoreCache<Key, std::shared_ptr<const DocumentBits>, kRememberedFilters> remembered;
  return remembered.get(corpus.shared_store(), {corpus.commit(), filters}, [&] {
    std::shared_ptr<DocumentBits> passing;
    for (const Condition& condition : parse_filters(corpus.store(), filters)) {
      DocumentBits meeting = documents_meeting(corpus, condition);
      if (passing) meeting &= *passing;
      passing = std::make_shared<DocumentBits>(std::move(meeting));
    }
    return passing;
  });
}

}  // namespace xylem::reader
