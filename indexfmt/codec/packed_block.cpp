#include "indexfmt/codec/packed_block.h"

#include <algorithm>
#include <array>
#include <cassert>
#include <numeric>

#include "indexfmt/codec/bit_pack.h"

namespace xylem::indexfmt {
namespace {

enum Form : unsigned { kLast, kBitmap, kPlaces, kBase };
constexpr unsigned kFormShift = 5;
constexpr uint64_t kMaxBase = (1 << kFormShift) - 1;

/// A tier takes time to read, so it has to save more than its head.
constexpr size_t kBytesToPayForATier = 3;

size_t bitmap_size(size_t count) { return packed_size(count, 1); }
size_t places_size(size_t going_on) { return 1 + going_on; }

/// The numbers of low bits that are stored when each tier ends.
class Tiers {
 public:
  explicit Tiers(std::span<const uint64_t> values) {
    std::array<uint8_t, 65> with_width{};
    uint64_t any = 0;
    for (const uint64_t value : values) {
      ++with_width[bits_for(value)];
      any |= value;
    }
    // A tier best ends at the width of some value, unless it would be too wide.
    size_t left = values.size();
    add_cut(0, left);
    for (unsigned width = 0; width <= bits_for(any); ++width) {
      left -= with_width[width];
      if (with_width[width] > 0 || width - cuts_[count_ - 1].bits == kMaxUnpackWidth) add_cut(width, left);
    }
    for (size_t from = count_ - 1; from-- > 0;) choose_next(from);
  }

  /// The width of the next tier.
  unsigned next_width() {
    const Cut& from = cuts_[at_];
    at_ = from.next;
    return cuts_[at_].bits - from.bits;
  }

 private:
  struct Cut {
    unsigned bits;
    size_t values;  // that have more bits
    size_t size;    // of the best tiers from here on
    size_t next;
  };

  void add_cut(unsigned bits, size_t values) { cuts_[count_++] = {bits, values, 0, 0}; }

  void choose_next(size_t from) {
    Cut& cut = cuts_[from];
    size_t best = SIZE_MAX;  // size << 8 | next, to be found without branches
    for (size_t to = from + 1; to < count_ && cuts_[to].bits - cut.bits <= kMaxUnpackWidth; ++to) {
      const Cut& end = cuts_[to];
      const size_t marks = end.values == 0 ? 0 : std::min(bitmap_size(cut.values), places_size(end.values));
      best = std::min(best, (packed_size(cut.values, end.bits - cut.bits) + marks + end.size) << 8 | to);
    }
    cut.size = (best >> 8) + kBytesToPayForATier;
    cut.next = best & 0xFF;
  }

  std::array<Cut, 66> cuts_;
  size_t count_ = 0;
  size_t at_ = 0;
};

void put_places(std::string& out, Form form, size_t count, std::span<const uint8_t> places) {
  if (form == kPlaces) {
    put_byte(out, places.size());
    out.append(reinterpret_cast<const char*>(places.data()), places.size());
  } else if (form == kBitmap) {
    std::array<uint64_t, kBlockValues / 64> bitmap{};
    for (const uint8_t place : places) {
      const uint64_t bit = uint64_t{1} << place % 64;
      bitmap = {bitmap[0] | (place < 64 ? bit : 0), bitmap[1] | (place < 64 ? 0 : bit)};  // in registers
    }
    out.append(reinterpret_cast<const char*>(bitmap.data()), bitmap_size(count));
  }
}

/// Keeps those of a tier's `places` in the block that go on, and returns how many they are.
size_t keep_those_going_on(ByteReader& in, unsigned form, std::span<uint8_t> places) {
  size_t kept = 0;
  if (form == kBitmap) {
    for (size_t first = 0; first < places.size(); first += 64) {
      const auto count = static_cast<unsigned>(std::min<size_t>(64, places.size() - first));
      uint64_t bits = read_bits(in.rest(), 0, count);
      in.bytes(bitmap_size(count));
      for (; bits != 0; bits &= bits - 1) places[kept++] = places[first + std::countr_zero(bits)];
    }
    return kept;
  }
  in.require(form == kPlaces, "a packed block has an unknown form");
  for (const char byte : in.bytes(in.byte())) {
    const auto place = static_cast<uint8_t>(byte);
    in.require(place >= kept && place < places.size(), "a place lies outside its packed block");
    places[kept++] = places[place];
  }
  return kept;
}

}  // namespace

void put_block(std::string& out, std::span<const uint64_t> values) {
  assert(!values.empty() && values.size() <= kBlockValues);
  std::array<uint64_t, kBlockValues> high;
  if (const uint64_t base = *std::ranges::min_element(values); base > 0 && base <= kMaxBase) {
    put_byte(out, kBase << kFormShift | base);
    std::ranges::transform(values, high.begin(), [&](uint64_t value) { return value - base; });
    values = std::span(high).first(values.size());
  }
  Tiers plan(values);
  std::array<uint8_t, kBlockValues> places;
  do {
    const unsigned width = plan.next_width();
    const size_t head = out.size();
    put_byte(out, 0);
    BitWriter bits(out, values.size() * width);
    size_t going_on = 0;
    for (size_t i = 0; i < values.size(); ++i) {
      const uint64_t value = values[i];
      bits.put(low_bits(value, width), width);
      high[going_on] = value >> width;
      places[going_on] = static_cast<uint8_t>(i);
      going_on += static_cast<size_t>(value >> width != 0);
    }
    bits.finish();
    const Form form = going_on == 0                                        ? kLast
                      : places_size(going_on) < bitmap_size(values.size()) ? kPlaces
                                                                           : kBitmap;
    out[head] = static_cast<char>(form << kFormShift | width);
    put_places(out, form, values.size(), std::span(places).first(going_on));
    values = std::span(high).first(going_on);
  } while (!values.empty());
}

void read_block(ByteReader& in, std::span<uint64_t> out) {
  assert(out.size() <= kBlockValues);
  std::array<uint32_t, kBlockValues> bits;
  std::array<uint8_t, kBlockValues> places;
  std::iota(places.begin(), places.end(), 0);
  unsigned head = in.byte();
  const bool has_base = head >> kFormShift == kBase;
  const uint64_t base = has_base ? head & kMaxBase : 0;
  if (has_base) head = in.byte();
  size_t count = out.size();
  for (unsigned tier = 0, shift = 0;; ++tier, head = in.byte()) {
    const auto width = static_cast<unsigned>(low_bits(head, kFormShift));
    in.require(width <= kMaxUnpackWidth && shift < 64, "a packed block is too wide");
    unpack(in.rest(), width, std::span(bits).first(divide_up(count, 8) * 8));  // SIMD takes eight at a time
    in.bytes(packed_size(count, width));
    if (tier == 0) {
      for (size_t i = 0; i < count; ++i) out[i] = base + bits[i];
    } else {
      for (size_t i = 0; i < count; ++i) out[places[i]] += uint64_t{bits[i]} << shift;
    }
    if (head >> kFormShift == kLast) return;
    count = keep_those_going_on(in, head >> kFormShift, std::span(places).first(count));
    shift += width;
  }
}

}  // namespace xylem::indexfmt
