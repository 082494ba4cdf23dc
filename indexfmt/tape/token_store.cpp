#include "indexfmt/tape/token_store.h"

#include <algorithm>

namespace xylem::indexfmt {
namespace {

// A directory row is an Offsets whose first number, as the token offset is implied, is the block's place in
// the file; then the offset of its asides. One more row stands for the end.
constexpr size_t kDirectoryColumns = kLanes.size() + 1;
constexpr uint64_t kFanout = 16;

}  // namespace

TokenStoreWriter::TokenStoreWriter(Sink& blocks)
    : blocks_(blocks), directory_(directory_sink_, kDirectoryColumns) {}

void TokenStoreWriter::add_directory_row() {
  std::array<uint64_t, kDirectoryColumns> row{};
  std::ranges::copy(size_.lanes, row.begin());
  row.front() = blocks_.size();
  row.back() = aside_bytes_;
  directory_.add(row);
}

void TokenStoreWriter::add(Token token, Level level, const TokenSizes& sizes, const Step& step) {
  if (block_.size() == 0) {
    add_directory_row();
    least_levels_.push_back(level);
  }
  least_levels_.back() = std::min(least_levels_.back(), level);
  block_.add(token, sizes, step);
  advance(size_, token, sizes);
  aside_bytes_ += sizes.aside;
  if (block_.size() == kBlockTokens) close_block();
}

bool TokenStoreWriter::copy_block(const TokenStore& store, uint64_t block) {
  if (block_.size() > 0 || block >= store.extent_.size.tokens() / kBlockTokens) return false;
  std::array<uint64_t, kDirectoryColumns> begin;
  std::array<uint64_t, kDirectoryColumns> end;
  store.directory_.get_row(block, begin);
  store.directory_.get_row(block + 1, end);
  add_directory_row();
  least_levels_.push_back(static_cast<Level>(store.levels_.get(block, 0)));
  blocks_.append(store.blocks_.read(begin.front(), end.front() - begin.front()));
  size_[Lane::tokens] += kBlockTokens;
  for (size_t lane = 1; lane < kLanes.size(); ++lane) size_.lanes[lane] += end[lane] - begin[lane];
  aside_bytes_ += end.back() - begin.back();
  return true;
}

void TokenStoreWriter::close_block() {
  encoded_.clear();
  block_.finish(encoded_);
  blocks_.append(encoded_);
}

void TokenStoreWriter::finish() {
  if (size_.tokens() == 0) return;
  if (block_.size() > 0) close_block();
  add_directory_row();
  directory_.finish();

  TableWriter levels(levels_sink_, 1);
  for (std::vector<Level> tier = std::move(least_levels_); !tier.empty();) {
    std::vector<Level> above(tier.size() > kFanout ? divide_up(tier.size(), kFanout) : 0, UINT32_MAX);
    for (size_t i = 0; i < tier.size(); ++i) {
      levels.add(std::array<uint64_t, 1>{tier[i]});
      if (!above.empty()) above[i / kFanout] = std::min(above[i / kFanout], tier[i]);
    }
    tier = std::move(above);
  }
  levels.finish();
}

TokenStore::TokenStore(Region blocks, Region directory, Region levels, const Extent& extent)
    : blocks_(blocks), directory_(directory, kDirectoryColumns), levels_(levels, 1), extent_(extent) {
  if (block_count() == 0) return;
  directory.require(directory_.rows() == block_count() + 1, "the token directory has the wrong size");
  tiers_.push_back({0, block_count()});
  while (tiers_.back().size > kFanout) {
    tiers_.push_back({tiers_.back().first_row + tiers_.back().size, divide_up(tiers_.back().size, kFanout)});
  }
}

void TokenStore::load(uint64_t block, std::span<const Level> depths, TokenBlock& out) const {
  std::array<uint64_t, kDirectoryColumns> row;
  directory_.get_row(block, row);
  const ByteReader bytes = blocks_.reader(row.front(), directory_.get(block + 1, 0) - row.front());
  Offsets begin;
  std::copy_n(row.begin(), kLanes.size(), begin.lanes.begin());
  begin[Lane::tokens] = block * kBlockTokens;
  out.load(bytes, std::min<uint64_t>(kBlockTokens, extent_.size.tokens() - begin.tokens()),
           extent_.begin + begin, row.back(), depths);
}

uint64_t TokenStore::block_holding(Lane lane, uint64_t position) const {
  const uint64_t after = directory_.upper_bound(static_cast<size_t>(lane), position - extent_.begin[lane]);
  blocks_.require(after > 0 && after <= block_count(), "a position lies in no token");
  return after - 1;
}

std::optional<uint64_t> TokenStore::next_block_reaching(uint64_t block, Level level) const {
  return search(block, level, true);
}

std::optional<uint64_t> TokenStore::previous_block_reaching(uint64_t block, Level level) const {
  return search(block, level, false);
}

std::optional<uint64_t> TokenStore::scan_siblings(size_t tier, uint64_t from, Level level,
                                                  bool forward) const {
  // Going back from row 0 wraps around, which ends the loop as well.
  for (uint64_t row = from; row < tiers_[tier].size && row / kFanout == from / kFanout;
       forward ? ++row : --row) {
    if (levels_.get(tiers_[tier].first_row + row, 0) <= level) return row;
  }
  return std::nullopt;
}

std::optional<uint64_t> TokenStore::search(uint64_t block, Level level, bool forward) const {
  std::optional<uint64_t> found;
  size_t tier = 0;
  for (uint64_t from = block; tier < tiers_.size();
       ++tier, from = forward ? from / kFanout + 1 : from / kFanout - 1) {
    if (from >= tiers_[tier].size) return std::nullopt;
    found = scan_siblings(tier, from, level, forward);
    if (found) break;
  }
  while (found && tier-- > 0) {
    const uint64_t first_child = *found * kFanout;
    found = scan_siblings(
        tier, forward ? first_child : std::min(first_child + kFanout, tiers_[tier].size) - 1, level, forward);
  }
  return found;
}

}  // namespace xylem::indexfmt
