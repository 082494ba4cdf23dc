#include "indexfmt/tape/token_block.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "indexfmt/codec/bit_pack.h"

namespace xylem::indexfmt {
namespace {

enum Column : size_t { kSource, kWords, kAside };

// The byte that holds the width of the source column also says which other columns the shape has.
constexpr uint8_t kWidthMask = 0x3F;
constexpr std::array<uint8_t, 3> kColumnFlag = {0, 0x40, 0x80};

uint64_t code_of(Token token) {
  return uint64_t{raw(token.path)} << 5 | uint64_t{token.exact} << 4 | uint64_t{token.from_entity} << 3 |
         static_cast<uint64_t>(token.kind);
}

Token token_of(uint64_t code) {
  return {PathId{static_cast<uint32_t>(code >> 5)}, static_cast<TokenKind>(code & 7), (code & 8) != 0,
          (code & 16) != 0};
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

void TokenBlockBuilder::finish(std::string& out) {
  std::array<uint8_t, kBlockTokens> by_code;
  const std::span order = std::span(by_code).first(shapes_.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](uint8_t shape) { return shapes_[shape].code; });

  std::array<uint8_t, kBlockTokens> rank;
  std::array<std::array<uint8_t, kBlockTokens>, kColumns> widths;
  std::array<bool, kColumns> has_bits{};
  put_varint(out, shapes_.size());
  uint64_t previous = 0;
  for (size_t i = 0; i < order.size(); ++i) {
    const Shape& shape = shapes_[order[i]];
    rank[order[i]] = static_cast<uint8_t>(i);
    put_varint(out, shape.code - std::exchange(previous, shape.code));
    const unsigned flags = (shape.most[kWords] != 0 ? kColumnFlag[kWords] : 0) |
                           (shape.most[kAside] != 0 ? kColumnFlag[kAside] : 0);
    for (size_t column = 0; column < kColumns; ++column) {
      const unsigned width = bits_for(shape.most[column] - shape.least[column]);
      widths[column][order[i]] = static_cast<uint8_t>(width);
      has_bits[column] |= width != 0;
      if (column != kSource && shape.most[column] == 0) continue;
      put_byte(out, width | (column == kSource ? flags : 0));
      put_varint(out, shape.least[column]);
    }
  }

  BitWriter indexes(out);
  const unsigned index_width = bits_for(shapes_.size() - 1);
  for (size_t i = 0; i < count_; ++i) indexes.put(rank[shape_of_[i]], index_width);
  indexes.finish();

  std::string packed;
  for (size_t column = 0; column < kColumns; ++column) {
    packed.clear();
    BitWriter bits(packed);
    for (size_t i = 0; has_bits[column] && i < count_; ++i) {
      bits.put(sizes_[column][i] - shapes_[shape_of_[i]].least[column], widths[column][shape_of_[i]]);
    }
    bits.finish();
    put_string(out, packed);
  }
  out.append(steps_);

  count_ = 0;
  shapes_.clear();
  shape_table_.fill(0);
  predictor_.reset();
  steps_.clear();
}

void TokenBlock::load(ByteReader in, size_t count, const Offsets& begin, uint64_t aside_begin,
                      std::span<const Level> depths) {
  count_ = count;
  begin_ = begin;
  aside_begin_ = aside_begin;
  has_asides_ = has_bytes_ = has_words_ = has_steps_ = false;

  const uint64_t shape_count = in.varint();
  in.require(shape_count > 0 && shape_count <= count, "a token block has a wrong number of shapes");
  shapes_.resize(shape_count);
  uint64_t code = 0;
  for (Shape& shape : shapes_) {
    code += in.varint();
    shape.token = token_of(code);
    in.require(code >> 5 < depths.size() && shape.token.kind <= TokenKind::gap,
               "a token has an unknown type");
    shape.level = depths[raw(shape.token.path)] + (shape.token.is_tag() ? 0 : 1);
    const uint8_t head = in.byte();
    shape.width = {static_cast<uint8_t>(head & kWidthMask), 0, 0};
    shape.least = {in.varint32(), 0, 0};
    for (const size_t column : {kWords, kAside}) {
      if ((head & kColumnFlag[column]) == 0) continue;
      shape.width[column] = in.byte() & kWidthMask;
      shape.least[column] = in.varint32();
    }
    has_asides_ |= (head & kColumnFlag[kAside]) != 0;
  }

  const unsigned index_width = bits_for(shape_count - 1);
  unpack(in.rest(), index_width, std::span(shape_of_).first(count));
  in.bytes(packed_size(count, index_width));
  for (size_t i = 0; i < count; ++i) {
    in.require(shape_of_[i] < shape_count, "a token has an unknown shape");
    levels_[i] = shapes_[shape_of_[i]].level;
  }
  for (std::string_view& column : columns_) {
    // With what follows it, so that whole words can be loaded up to the column's end.
    const std::string_view bits = in.string();
    column = {bits.data(), bits.size() + in.rest().size()};
  }
  step_bytes_ = in;
}

template <class Visit>
void TokenBlock::decode_column(size_t column, Visit visit) const {
  // Copies, or the sums that `visit` stores would make the compiler load them again.
  const std::string_view bits = columns_[column];
  const size_t count = count_;
  uint64_t bit = 0;
  for (size_t i = 0; i < count; ++i) {
    const Shape& shape = shapes_[shape_of_[i]];
    const auto value = static_cast<uint32_t>(read_bits(bits, bit, shape.width[column] & kWidthMask));
    visit(i, shape.token, uint64_t{shape.least[column] + value});
    bit += shape.width[column];
  }
}

void TokenBlock::decode_bytes() const {
  const auto add_up = [&](size_t column, Sums& out, uint64_t sum) {
    out[0] = sum;
    decode_column(column, [&](size_t i, Token, uint64_t size) { out[i + 1] = sum += size; });
  };
  add_up(kSource, sums_[0], begin_.bytes());
  if (has_asides_) add_up(kAside, aside_sums_, aside_begin_);
  has_bytes_ = true;
}

void TokenBlock::decode_words() const {
  uint64_t words = sums_[1][0] = begin_[Lane::words];
  uint64_t attribute_words = sums_[2][0] = begin_[Lane::attribute_words];
  uint64_t exact_words = sums_[3][0] = begin_[Lane::exact_words];
  decode_column(kWords, [&](size_t i, Token token, uint64_t count) {
    const uint64_t in_attributes = count * static_cast<uint64_t>(token.kind == TokenKind::start);
    sums_[1][i + 1] = words += count - in_attributes;
    sums_[2][i + 1] = attribute_words += in_attributes;
    sums_[3][i + 1] = exact_words += count * static_cast<uint64_t>(token.exact);
  });
  has_words_ = true;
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
  if (!has_bytes_) decode_bytes();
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
