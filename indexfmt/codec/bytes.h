// Little-endian integers, varints and strings, and a reader that never leaves its buffer.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>

namespace xylem::indexfmt {

static_assert(std::endian::native == std::endian::little, "Xylem reads its files in place, as little-endian");

/// Throws ErrorCode::damaged. `origin` names the file.
[[noreturn]] void throw_damaged(std::string_view origin, std::string_view what);

template <class Integer>
Integer load(const char* at) {
  Integer value;
  std::memcpy(&value, at, sizeof value);
  return value;
}

/// The integer in `bytes`, which are at most eight.
inline uint64_t load_short(std::string_view bytes) {
  const size_t size = bytes.size();
  // Loads that may overlap spare a loop, whose end the processor would often guess wrong.
  const auto placed = [&]<class Part>(Part, size_t at) { return uint64_t{load<Part>(&bytes[at])} << 8 * at; };
  if (size >= 4) return placed(uint32_t{}, 0) | placed(uint32_t{}, size - 4);
  return size == 0 ? 0 : placed(uint8_t{}, 0) | placed(uint8_t{}, size / 2) | placed(uint8_t{}, size - 1);
}

inline void put_fixed(std::string& out, uint64_t value, size_t width) {
  out.append(reinterpret_cast<const char*>(&value), width);
}

inline void put_byte(std::string& out, uint64_t value) { out.push_back(static_cast<char>(value)); }

inline void put_varint(std::string& out, uint64_t value) {
  for (; value >= 0x80; value >>= 7) put_byte(out, value | 0x80);
  put_byte(out, value);
}

inline void put_signed(std::string& out, int64_t value) {
  put_varint(out, static_cast<uint64_t>(value) << 1 ^ static_cast<uint64_t>(value >> 63));
}

inline void put_string(std::string& out, std::string_view text) {
  put_varint(out, text.size());
  out.append(text);
}

constexpr unsigned bits_for(uint64_t value) { return static_cast<unsigned>(std::bit_width(value)); }
constexpr uint64_t divide_up(uint64_t value, uint64_t unit) { return value / unit + (value % unit != 0); }

class ByteReader {
 public:
  ByteReader() = default;
  /// `origin` names the file in errors and must outlive the reader.
  ByteReader(std::string_view bytes, const char* origin) : rest_(bytes), origin_(origin) {}

  bool done() const { return rest_.empty(); }
  std::string_view rest() const { return rest_; }
  const char* origin() const { return origin_; }

  void require(bool condition, const char* what) const {
    if (!condition) [[unlikely]] {
      throw_damaged(origin_, what);
    }
  }

  std::string_view bytes(uint64_t size) {
    require(size <= rest_.size(), "a record is cut short");
    const std::string_view taken(rest_.data(), size);
    rest_.remove_prefix(size);
    return taken;
  }

  uint8_t byte() { return static_cast<uint8_t>(bytes(1)[0]); }
  uint64_t fixed(size_t width) { return load_short(bytes(width)); }

  uint64_t varint() {
    const uint8_t first = byte();
    if (first < 0x80) return first;
    uint64_t value = first & 0x7F;
    for (unsigned shift = 7;; shift += 7) {
      const uint8_t next = byte();
      require(shift < 64, "a number is too long");
      value |= uint64_t{next & 0x7FU} << shift;
      if (next < 0x80) return value;
    }
  }

  uint32_t varint32() {
    const uint64_t value = varint();
    require(value <= UINT32_MAX, "a number is out of range");
    return static_cast<uint32_t>(value);
  }

  int64_t signed_varint() {
    const uint64_t value = varint();
    return static_cast<int64_t>(value >> 1 ^ (0 - (value & 1)));
  }

  /// The length of a list whose items take at least a byte each, so it is safe to allocate for.
  size_t count() {
    const uint64_t value = varint();
    require(value <= rest_.size(), "a list is longer than its record");
    return value;
  }

  std::string_view string() { return bytes(varint()); }
  ByteReader nested() { return {string(), origin_}; }

 private:
  std::string_view rest_;
  const char* origin_ = "";
};

}  // namespace xylem::indexfmt
