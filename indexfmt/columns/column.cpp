#include "indexfmt/columns/column.h"

#include <bit>
#include <cassert>
#include <charconv>
#include <cmath>

#include "indexfmt/codec/hash.h"
#include "indexfmt/text/markup.h"
#include "indexfmt/text/typed_value.h"

namespace xylem::indexfmt {
namespace {

constexpr uint64_t kSignBit = uint64_t{1} << 63;

std::string big_endian(uint64_t bits) {
  std::string key(kNumericKeyBytes, '\0');
  for (size_t i = key.size(); i-- > 0; bits >>= 8) key[i] = static_cast<char>(bits);
  return key;
}

uint64_t bits_of_key(std::string_view key) {
  uint64_t bits = 0;
  for (const char byte : key.substr(0, kNumericKeyBytes)) bits = bits << 8 | static_cast<uint8_t>(byte);
  return bits;
}

/// Exact over all 64 bits, as ids need. `7.0` and `1e3` are integers too.
std::optional<int64_t> parse_integer(std::string_view text) {
  const std::string_view digits = text.substr(text.starts_with('+') && !text.starts_with("+-") ? 1 : 0);
  int64_t value = 0;
  const auto [end, error] = std::from_chars(digits.begin(), digits.end(), value);
  if (error == std::errc() && end == digits.end()) return value;
  const double number = parse_number(text);
  if (number != std::floor(number) || std::abs(number) > 0x1p53) return std::nullopt;
  return static_cast<int64_t>(number);
}

std::optional<std::string> boolean_key(std::string_view text) {
  if (text == "true" || text == "True" || text == "TRUE" || text == "1") return "1";
  if (text == "false" || text == "False" || text == "FALSE" || text == "0") return "0";
  return std::nullopt;
}

}  // namespace

uint64_t Column::id() const { return hash(std::string(type_name(type)).append(1, ' ').append(path)); }

std::optional<std::string> parse_key(ColumnType type, std::string_view text) {
  if (type == ColumnType::text || type == ColumnType::list) return std::string(text);
  text = trim_space(text);
  if (type == ColumnType::boolean) return boolean_key(text);
  if (type == ColumnType::integer) {
    const std::optional<int64_t> value = parse_integer(text);
    return value ? std::optional(integer_key(*value)) : std::nullopt;
  }
  const double number = type == ColumnType::date ? parse_date(text).value_or(NAN) : parse_number(text);
  if (!std::isfinite(number)) return std::nullopt;
  return number_key(number).append(type == ColumnType::date ? text : "");
}

std::string integer_key(int64_t value) { return big_endian(static_cast<uint64_t>(value) ^ kSignBit); }
int64_t integer_of_key(std::string_view key) { return static_cast<int64_t>(bits_of_key(key) ^ kSignBit); }

std::string number_key(double value) {
  assert(!std::isnan(value));
  const auto bits = std::bit_cast<uint64_t>(value == 0 ? 0.0 : value);  // -0 is 0
  return big_endian((bits & kSignBit) != 0 ? ~bits : bits | kSignBit);
}

double number_of_key(std::string_view key) {
  const uint64_t bits = bits_of_key(key);
  return std::bit_cast<double>((bits & kSignBit) != 0 ? bits ^ kSignBit : ~bits);
}

}  // namespace xylem::indexfmt
