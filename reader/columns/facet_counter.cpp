#include "reader/columns/facet_counter.h"

#include <fmt/core.h>

#include <algorithm>

#include "reader/columns/ordinal_map.h"

namespace xylem::reader {

using namespace indexfmt;

namespace {

/// Walks the keys of one block that were counted, in order.
class CountedKeys {
 public:
  CountedKeys(const ColumnBlock& block, const std::vector<uint64_t>& counters)
      : block_(&block), counters_(&counters) {}

  bool next() {
    while (next_ < counters_->size() && (*counters_)[next_] == 0) ++next_;
    if (next_ == counters_->size()) return false;
    count = (*counters_)[next_];
    key = block_->key(next_++);
    return true;
  }

  std::string key;
  uint64_t count = 0;

 private:
  const ColumnBlock* block_;
  const std::vector<uint64_t>* counters_;
  Ordinal next_ = 0;
};

void add_mapped_groups(const OrdinalMap& map, const std::vector<std::vector<uint64_t>>& counters,
                       LargestGroups& groups) {
  std::vector<uint64_t> totals(map.keys.size());
  for (size_t block = 0; block < counters.size(); ++block) {
    for (size_t i = 0; i < counters[block].size(); ++i) totals[map.by_block[block][i]] += counters[block][i];
  }
  for (size_t i = 0; i < totals.size(); ++i) {
    if (totals[i] > 0 && groups.admits(totals[i])) groups.add({map.keys[i], totals[i]});
  }
}

}  // namespace

FacetCounter::FacetCounter(const Corpora& corpora, std::string_view name)
    : type_(column_named(corpora.front()->store(), name).type) {
  for (const std::shared_ptr<Corpus>& corpus : corpora) {
    const Column& column = column_named(corpus->store(), name);
    if (column.type != type_) {
      throw Error(ErrorCode::usage, fmt::format("the column '{}' has another type in {} than in {}", name,
                                                corpus->store().name(), corpora.front()->store().name()));
    }
    InCorpus& added =
        corpora_.emplace_back(InCorpus{corpus->shared_store(), {corpus->store(), column}, corpus->commit()});
    added.counters.resize(added.column.blocks().size());
  }
}

void FacetCounter::add(size_t corpus, DocumentId document) {
  InCorpus& own = corpora_[corpus];
  const StoredColumn::Place place = own.column.find(document, own.commit);
  const ColumnBlock& block = own.column.blocks()[place.block];
  std::vector<uint64_t>& counters = own.counters[place.block];
  counters.resize(block.key_count());
  if (type_ != ColumnType::list)
    return block.for_each_ordinal(place.row, [&](Ordinal ordinal) { ++counters[ordinal]; });
  ordinals_.clear();
  block.for_each_ordinal(place.row, [&](Ordinal ordinal) { ordinals_.push_back(ordinal); });
  std::ranges::sort(ordinals_);
  ordinals_.erase(std::unique(ordinals_.begin(), ordinals_.end()), ordinals_.end());
  for (const Ordinal ordinal : ordinals_) ++counters[ordinal];
}

void FacetCounter::add(size_t corpus, const DocumentBits& documents) {
  InCorpus& own = corpora_[corpus];
  own.column.count_values(documents, own.commit, own.counters);
}

std::vector<Group> FacetCounter::largest(uint64_t limit, uint64_t memory) const {
  LargestGroups groups(limit, memory);
  const InCorpus& first = corpora_.front();
  if (const auto map = corpora_.size() == 1 ? OrdinalMap::of(first.store, first.column) : nullptr) {
    add_mapped_groups(*map, first.counters, groups);
    return std::move(groups).sorted();
  }
  std::vector<CountedKeys> heap;
  for (const InCorpus& corpus : corpora_) {
    for (size_t i = 0; i < corpus.counters.size(); ++i) {
      if (!heap.emplace_back(corpus.column.blocks()[i], corpus.counters[i]).next()) heap.pop_back();
    }
  }
  const auto is_later = [](const CountedKeys& a, const CountedKeys& b) { return a.key > b.key; };
  std::ranges::make_heap(heap, is_later);
  while (!heap.empty()) {
    Group group{heap.front().key};
    while (!heap.empty() && heap.front().key == group.value) {
      group.count += heap.front().count;
      std::ranges::pop_heap(heap, is_later);
      heap.back().next() ? void(std::ranges::push_heap(heap, is_later)) : heap.pop_back();
    }
    if (groups.admits(group.count)) groups.add(std::move(group));
  }
  return std::move(groups).sorted();
}

}  // namespace xylem::reader
