#include "indexfmt/tape/token_block.h"

#include <algorithm>
#include <utility>

#include "indexfmt/codec/bit_pack.h"

namespace xylem::indexfmt {
namespace {

enum Column : size_t { kSource, kWords, kAside };

// A shape's first byte. The commonest shapes, such as an end tag after its start, need only one more.
constexpr unsigned kWidthBits = 0x0F;  // of source sizes; if all are set, the width has a byte of its own
constexpr unsigned kKindShift = 4;
constexpr unsigned kUncommon = 3;  // in place of a start, an end or a text: a byte of traits follows
constexpr unsigned kNewPath = 0x40;
constexpr unsigned kHasWords = 0x80;

// The traits are the low bits of a code, and this.
constexpr unsigned kPathShift = 5;
constexpr unsigned kHasAside = 1 << kPathShift;

constexpr unsigned kWordWidthBits = 5;
constexpr unsigned kMaxWidth = 32;

uint64_t code_of(Token token) {
  return uint64_t{raw(token.path)} << kPathShift | uint64_t{token.exact} << 4 |
         uint64_t{token.from_entity} << 3 | static_cast<uint64_t>(token.kind);
}

Token token_of(uint64_t path, unsigned traits) {
  return {PathId{static_cast<uint32_t>(path)}, static_cast<TokenKind>(traits & 7), (traits & 8) != 0,
          (traits & 16) != 0};
}

}  // namespace

void TokenBlockBuilder::add(Token token, const TokenSizes& sizes, const Step& step) {
  const uint64_t code = code_of(token);
  const std::array<uint32_t, kColumns> values = {sizes.source, sizes.words, sizes.aside};
  size_t slot = code * 0x9E3779B97F4A7C15 >> 55;
  while (shape_table_[slot] != 0 && shapes_[shape_table_[slot] - 1].code != code) {
    slot = (slot + 1) % shape_table_.size();
  }
  if (shape_table_[slot] == 0) {
    shapes_.push_back({code, values, values});
    shape_table_[slot] = static_cast<uint16_t>(shapes_.size());
  }
  shape_of_[count_] = static_cast<uint8_t>(shape_table_[slot] - 1);
  Shape& shape = shapes_[shape_of_[count_]];
  for (size_t column = 0; column < kColumns; ++column) {
    sizes_[column][count_] = values[column];
    shape.least[column] = std::min(shape.least[column], values[column]);
    shape.most[column] = std::max(shape.most[column], values[column]);
  }

  if (token.is_element()) {
    if (step.whole != predictor_.expected() || !step.fraction.empty()) {
      put_byte(steps_, count_);
      put_step(steps_, step);
    }
    predictor_.start(step.whole);
  } else if (token.kind == TokenKind::start) {
    predictor_.reset();
  } else if (token.kind == TokenKind::end) {
    predictor_.end();
  }
  ++count_;
}

void TokenBlockBuilder::Shape::put(std::string& out, uint64_t previous_code) const {
  const uint64_t path_gap = (code >> kPathShift) - (previous_code >> kPathShift);
  const uint64_t traits = low_bits(code, kPathShift) | (most[kAside] != 0 ? kHasAside : 0);
  put_byte(out, std::min(width(kSource), kWidthBits) | std::min<uint64_t>(traits, kUncommon) << kKindShift |
                    (path_gap != 0 ? kNewPath : 0) | (most[kWords] != 0 ? kHasWords : 0));
  if (path_gap != 0) put_varint(out, path_gap);
  if (traits >= kUncommon) put_byte(out, traits);
  if (width(kSource) >= kWidthBits) put_byte(out, width(kSource));
  put_varint(out, least[kSource]);
  if (most[kWords] != 0) put_varint(out, uint64_t{least[kWords]} << kWordWidthBits | width(kWords));
  if (most[kAside] == 0) return;
  put_byte(out, width(kAside));
  put_varint(out, least[kAside]);
}

void TokenBlockBuilder::put_column(std::string& out, size_t column) {
  std::array<uint8_t, kBlockTokens> widths;
  unsigned widest = 0;
  for (size_t i = 0; i < shapes_.size(); ++i) {
    widths[i] = static_cast<uint8_t>(shapes_[i].width(column));
    widest = std::max<unsigned>(widest, widths[i]);
  }
  packed_.clear();
  BitWriter bits(packed_, count_ * widest);
  const Shape* shapes = shapes_.data();
  for (size_t i = 0, count = widest == 0 ? 0 : count_; i < count; ++i)
    bits.put(sizes_[column][i] - shapes[shape_of_[i]].least[column], widths[shape_of_[i]]);
  bits.finish();
  put_string(out, packed_);
}

void TokenBlockBuilder::finish(std::string& out) {
  std::array<uint64_t, kBlockTokens> by_code;  // code << 8 | shape
  for (size_t i = 0; i < shapes_.size(); ++i) by_code[i] = shapes_[i].code << 8 | i;
  std::sort(by_code.begin(), by_code.begin() + static_cast<std::ptrdiff_t>(shapes_.size()));

  std::array<uint8_t, kBlockTokens> rank;
  put_varint(out, shapes_.size());
  for (size_t i = 0; i < shapes_.size(); ++i) {
    rank[by_code[i] & 0xFF] = static_cast<uint8_t>(i);
    shapes_[by_code[i] & 0xFF].put(out, i == 0 ? 0 : by_code[i - 1] >> 8);
  }

  const unsigned index_width = bits_for(shapes_.size() - 1);
  BitWriter indexes(out, count_ * index_width);
  for (const uint8_t shape : std::span(shape_of_).first(count_)) indexes.put(rank[shape], index_width);
  indexes.finish();

  for (size_t column = 0; column < kColumns; ++column) put_column(out, column);
  out.append(steps_);

  count_ = 0;
  shapes_.clear();
  shape_table_.fill(0);
  predictor_.reset();
  steps_.clear();
}

void TokenBlock::load_shapes(ByteReader& block, std::span<const Level> depths) {
  ByteReader in = block;  // a copy can stay in registers
  uint64_t path = 0;
  for (Shape& shape : shapes_) {
    const unsigned head = in.byte();
    if ((head & kNewPath) != 0) path += in.varint32();
    unsigned traits = head >> kKindShift & kUncommon;
    if (traits == kUncommon) traits = in.byte();
    const Token token = token_of(path, traits);
    in.require(path < depths.size() && token.kind <= TokenKind::gap, "a token has an unknown type");
    const unsigned width = (head & kWidthBits) == kWidthBits ? in.byte() : head & kWidthBits;
    const uint32_t least = in.varint32();
    const uint64_t words = (head & kHasWords) != 0 ? in.varint() : 0;
    const bool has_aside = (traits & kHasAside) != 0;
    const uint8_t aside_width = has_aside ? in.byte() : 0;
    in.require(width <= kMaxWidth && aside_width <= kMaxWidth, "a token's size is too wide");
    shape.token = token;
    shape.level = depths[path] + (token.is_tag() ? 0 : 1);
    shape.least = {least, static_cast<uint32_t>(words >> kWordWidthBits), has_aside ? in.varint32() : 0};
    shape.width = {static_cast<uint8_t>(width), static_cast<uint8_t>(low_bits(words, kWordWidthBits)),
                   aside_width};
    has_asides_ |= has_aside;
  }
  block = in;
}

void TokenBlock::load(ByteReader in, size_t count, const Offsets& begin, uint64_t aside_begin,
                      std::span<const Level> depths) {
  count_ = count;
  begin_ = begin;
  aside_begin_ = aside_begin;
  has_asides_ = has_steps_ = false;
  is_decoded_ = {};

  const uint64_t shape_count = in.varint();
  in.require(shape_count > 0 && shape_count <= count, "a token block has a wrong number of shapes");
  shapes_.resize(shape_count);
  load_shapes(in, depths);

  const unsigned index_width = bits_for(shape_count - 1);
  unpack(in.rest(), index_width, std::span(shape_of_).first(count));
  in.bytes(packed_size(count, index_width));
  // With a level for every index of that width, the loop needs no test.
  std::array<Level, kBlockTokens> shape_levels{};
  std::ranges::transform(shapes_, shape_levels.begin(), &Shape::level);
  uint32_t highest = 0;
  for (size_t i = 0; i < count; ++i) {
    highest = std::max(highest, shape_of_[i]);
    levels_[i] = shape_levels[shape_of_[i]];
  }
  in.require(highest < shape_count, "a token has an unknown shape");
  for (std::string_view& column : columns_) {
    // With what follows it, so that whole words can be loaded up to the column's end.
    const std::string_view bits = in.string();
    column = {bits.data(), bits.size() + in.rest().size()};
  }
  step_bytes_ = in;
}

/// The running sums of a column, over the tokens for which `counts` holds.
template <class Counts>
void TokenBlock::add_up(size_t column, Counts counts, uint64_t sum, Sums& out) const {
  struct Field {
    uint32_t least;
    uint32_t mask;
    uint32_t width;
  };
  std::array<Field, kBlockTokens> fields;
  bool any = false;
  for (size_t i = 0; i < shapes_.size(); ++i) {
    const Shape& shape = shapes_[i];
    const uint32_t all = counts(shape.token) ? UINT32_MAX : 0;
    fields[i] = {shape.least[column] & all, static_cast<uint32_t>(low_bits(all, shape.width[column])),
                 shape.width[column]};
    any |= (fields[i].least | fields[i].mask) != 0;
  }
  // Copies, or storing the sums would make the compiler load them again.
  const std::string_view bits = columns_[column];
  const size_t count = count_;
  std::fill_n(out.begin(), any ? 1 : count + 1, sum);
  for (size_t i = 0, bit = 0; any && i < count; ++i) {
    const Field& field = fields[shape_of_[i]];
    out[i + 1] = sum += static_cast<uint32_t>(field.least + (read_bits(bits, bit, kMaxWidth) & field.mask));
    bit += field.width;
  }
}

void TokenBlock::decode(Lane lane) const {
  const auto counts = [lane](Token token) {
    if (lane == Lane::exact_words) return token.exact;
    return lane == Lane::bytes || (token.kind == TokenKind::start) == (lane == Lane::attribute_words);
  };
  add_up(lane == Lane::bytes ? kSource : kWords, counts, begin_[lane], sums_[static_cast<size_t>(lane) - 1]);
  if (lane == Lane::bytes && has_asides_) add_up(kAside, counts, aside_begin_, aside_sums_);
  is_decoded_[static_cast<size_t>(lane)] = true;
}

void TokenBlock::decode_steps() const {
  fractions_.clear();
  ByteReader in = step_bytes_;
  StepPredictor predictor;
  size_t stored = in.done() ? kBlockTokens : in.byte();
  for (size_t i = 0; i < count_; ++i) {
    wholes_[i] = 0;
    if (token(i).is_element()) {
      wholes_[i] = predictor.expected();
      if (i == stored) {
        Step step = read_step(in);
        wholes_[i] = step.whole;
        if (!step.fraction.empty()) fractions_.emplace_back(i, std::move(step.fraction));
        stored = in.done() ? kBlockTokens : in.byte();
      }
      predictor.start(wholes_[i]);
    } else if (token(i).kind == TokenKind::start) {
      predictor.reset();
    } else if (token(i).kind == TokenKind::end) {
      predictor.end();
    }
  }
  has_steps_ = true;
}

uint64_t TokenBlock::aside_offset(size_t i) const {
  if (!has_asides_) return aside_begin_;
  sums(Lane::bytes);
  return aside_sums_[i];
}

size_t TokenBlock::holder(Lane lane, uint64_t position) const {
  const Sums& starts = sums(lane);
  // A binary search without branches, for the last token that starts no later.
  size_t found = 0;
  for (size_t left = count_ + 1; left > 1; left -= left / 2)
    found += starts[found + left / 2] <= position ? left / 2 : 0;
  return found;
}

TokenSizes TokenBlock::sizes(size_t i) const {
  const auto size = [&](Lane lane) { return static_cast<uint32_t>(offset(lane, i + 1) - offset(lane, i)); };
  return {size(Lane::bytes), static_cast<uint32_t>(aside_offset(i + 1) - aside_offset(i)),
          size(Lane::words) + size(Lane::attribute_words)};
}

Step TokenBlock::step(size_t i) const {
  if (!has_steps_) decode_steps();
  const auto found = std::ranges::lower_bound(fractions_, i, {}, &std::pair<size_t, std::string>::first);
  return {wholes_[i], found != fractions_.end() && found->first == i ? found->second : std::string()};
}

}  // namespace xylem::indexfmt
