#include "reader/storage/tape_reader.h"

#include <algorithm>
#include <span>

#include "indexfmt/lists/postings.h"

namespace xylem::reader {

using namespace indexfmt;

TapeReader::TapeReader(const Store& store) : store_(store), stores_(store.files().size()) {
  block_begins_.fill(kEnd);
}

size_t TapeReader::segment_of(uint64_t position, Lane lane) {
  if (last_segment_ >= stores_.size() || position < store_.coverage(last_segment_).begin.tape[lane] ||
      position >= store_.coverage(last_segment_).end.tape[lane]) {
    last_segment_ = store_.segment_holding(position, lane);
    store_.require(last_segment_ < stores_.size(), "a document runs past the end of the data");
  }
  return last_segment_;
}

const TapeReader::Stores& TapeReader::stores(size_t segment) {
  if (!stores_[segment]) {
    const Segment& file = store_.segment(segment);
    stores_[segment] = std::make_unique<Stores>(Stores{file.tokens(), file.source(), file.asides()});
  }
  return *stores_[segment];
}

const std::shared_ptr<TokenBlock>& TapeReader::block(size_t segment, uint64_t number) {
  const uint64_t begin = store_.coverage(segment).begin.tape.tokens() + number * kBlockTokens;
  size_t slot = (number + 37 * segment) % kCachedBlocks;
  if (blocks_loaded_ < kLoadsBeforeFullCache) {
    // An edited document is read at several places of the tape in turn. Among few slots they would keep
    // driving each other out, so any slot may hold any block, and the oldest goes.
    const auto few = std::span(block_begins_).first<kCachedBlocks / 16>();
    const auto found = std::ranges::find(few, begin);
    slot = found != few.end() ? static_cast<size_t>(found - few.begin()) : blocks_loaded_ % few.size();
  }
  if (block_begins_[slot] != begin) {
    block_begins_[slot] = kEnd;
    ++blocks_loaded_;
    if (blocks_[slot].use_count() != 1) blocks_[slot] = std::make_shared<TokenBlock>();
    stores(segment).tokens.load(number, store_.summary().depths(), *blocks_[slot]);
    block_begins_[slot] = begin;
  }
  return blocks_[slot];
}

const std::shared_ptr<TokenBlock>& TapeReader::block_at(uint64_t token) {
  const size_t segment = segment_of(token, Lane::tokens);
  return block(segment, (token - store_.coverage(segment).begin.tape.tokens()) / kBlockTokens);
}

uint64_t TapeReader::token_holding(Lane lane, uint64_t position) {
  const size_t segment = segment_of(position, lane);
  const TokenBlock& found = *block(segment, stores(segment).tokens.block_holding(lane, position));
  const size_t i = found.holder(lane, position);
  store_.require(i < found.size(), "a position lies in no token");
  return found.begin().tokens() + i;
}

std::optional<uint64_t> TapeReader::first_reaching(uint64_t begin, uint64_t end, Level level) {
  while (begin < end) {
    const size_t segment = segment_of(begin, Lane::tokens);
    const Extent tape = store_.coverage(segment).tape();
    const uint64_t from = (begin - tape.begin.tokens()) / kBlockTokens;
    const std::optional<uint64_t> number = stores(segment).tokens.next_block_reaching(from, level);
    const uint64_t first = number ? tape.begin.tokens() + *number * kBlockTokens : tape.end().tokens();
    begin = std::max(begin, first);
    if (!number || begin >= end) continue;
    const TokenBlock& found = *block(segment, *number);
    for (const uint64_t stop = std::min(end, first + found.size()); begin < stop; ++begin) {
      if (found.levels()[begin - first] <= level) return begin;
    }
  }
  return std::nullopt;
}

std::optional<uint64_t> TapeReader::last_reaching(uint64_t begin, uint64_t end, Level level) {
  while (begin < end) {
    const size_t segment = segment_of(end - 1, Lane::tokens);
    const uint64_t base = store_.coverage(segment).begin.tape.tokens();
    const std::optional<uint64_t> number =
        stores(segment).tokens.previous_block_reaching((end - 1 - base) / kBlockTokens, level);
    end = std::min(end, number ? base + (*number + 1) * kBlockTokens : base);
    if (!number || begin >= end) continue;
    const TokenBlock& found = *block(segment, *number);
    const uint64_t first = found.begin().tokens();
    for (const uint64_t stop = std::max(begin, first); end > stop; --end) {
      if (found.levels()[end - 1 - first] <= level) return end - 1;
    }
  }
  return std::nullopt;
}

Level TapeReader::least_level(uint64_t begin, uint64_t end) {
  for (;;) {
    const TokenBlock& found = *block_at(begin);
    const Level level = found.levels()[begin - found.begin().tokens()];
    const std::optional<uint64_t> higher =
        level == 0 ? std::nullopt : first_reaching(begin + 1, end, level - 1);
    if (!higher) return level;
    begin = *higher;
  }
}

std::string_view TapeReader::bytes_from(const ByteStore& store, uint64_t offset) {
  const auto holds = [&](const CachedBytes& cached) {
    return cached.store == &store && offset - cached.begin < cached.bytes.size();
  };
  if (!holds(*last_bytes_)) {
    last_bytes_ = std::ranges::find_if(byte_blocks_, holds);
    if (last_bytes_ == byte_blocks_.end()) {
      // Who goes back on the tape is reading deltas beside their base, and needs room for all of them soon.
      const bool goes_back = std::ranges::any_of(byte_blocks_, [&](const CachedBytes& cached) {
        return cached.store == &store && cached.begin > offset;
      });
      byte_blocks_loaded_ += goes_back ? 64 : 1;
      const size_t usable = std::min<uint64_t>(2 + byte_blocks_loaded_ / 128, byte_blocks_.size());
      last_bytes_ = std::ranges::min_element(byte_blocks_.begin(), byte_blocks_.begin() + usable, {},
                                             &CachedBytes::last_use);
      last_bytes_->store = nullptr;
      const ByteStore::Block found = store.block_holding(offset);
      found.decompress(last_bytes_->bytes);
      last_bytes_->store = &store;
      last_bytes_->begin = found.begin;
    }
    last_bytes_->last_use = ++clock_;
  }
  return std::string_view(last_bytes_->bytes).substr(offset - last_bytes_->begin);
}

std::string_view TapeReader::read(const ByteStore& store, uint64_t offset, uint64_t size) {
  const std::string_view first = bytes_from(store, offset);
  if (size <= first.size()) return first.substr(0, size);
  for (joined_ = first; joined_.size() < size;) {
    joined_.append(bytes_from(store, offset + joined_.size()).substr(0, size - joined_.size()));
  }
  return joined_;
}

void TapeReader::stream_source(uint64_t begin, uint64_t size, const ByteSink& sink) {
  while (size > 0) {
    const size_t segment = segment_of(begin, Lane::bytes);
    const std::string_view part =
        bytes_from(stores(segment).source, begin - store_.coverage(segment).begin.tape.bytes())
            .substr(0, size);
    begin += part.size();
    size -= part.size();
    sink(part);
  }
}

std::string_view TapeReader::source(const TokenBlock& block, size_t i) {
  const uint64_t begin = block.offset(Lane::bytes, i);
  const uint64_t size = block.offset(Lane::bytes, i + 1) - begin;
  if (size == 0) return {};
  const size_t segment = segment_of(block.begin().tokens(), Lane::tokens);
  return read(stores(segment).source, begin - store_.coverage(segment).begin.tape.bytes(), size);
}

std::string_view TapeReader::aside(const TokenBlock& block, size_t i) {
  const uint64_t size = block.aside_offset(i + 1) - block.aside_offset(i);
  if (size == 0) return {};
  return read(stores(segment_of(block.begin().tokens(), Lane::tokens)).asides, block.aside_offset(i), size);
}

}  // namespace xylem::reader
