#include "indexfmt/lists/keys.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "indexfmt/codec/hash.h"
#include "indexfmt/text/markup.h"
#include "indexfmt/text/typed_value.h"

namespace xylem::indexfmt {
namespace {

// Longer attribute values are hashed. Longer element values are left out, as their words find them.
constexpr size_t kMaxAttributeValue = 32;
constexpr size_t kMaxElementValue = 8;

constexpr char kText = 't';
constexpr char kHashed = 'h';
constexpr char kOtherSpelling = '\1';

void start_value_key(KeyKind kind, std::string_view name, char form, std::string& key) {
  key.clear();
  key.push_back(static_cast<char>(kind));
  key.append(name).push_back('\0');
  key.push_back(form);
}

/// Spares most values the two parsers.
bool may_be_typed(std::string_view value) {
  if (value.empty() || (static_cast<uint8_t>(value.back()) > 'Z' && value.back() != 'z')) return false;
  return static_cast<uint8_t>(value[0]) <= '9' || (value.size() > 3 && value[3] == ',');
}

/// Bytes that sort as the numbers do. Each has seven bits and a flag that more follow, so round numbers are
/// short.
void put_ordered(std::string& key, double number) {
  uint64_t bits = std::bit_cast<uint64_t>(number == 0 ? 0.0 : number);
  bits = bits >> 63 != 0 ? ~bits : bits | uint64_t{1} << 63;
  do {
    const uint64_t top = bits >> 57;
    bits <<= 7;
    put_byte(key, top << 1 | static_cast<uint64_t>(bits != 0));
  } while (bits != 0);
}

std::optional<Precision> typed_key(KeyKind kind, std::string_view name, std::string_view value,
                                   Notation notation, std::string& key) {
  if (const double number = parse_number(value, notation); !std::isnan(number)) {
    start_value_key(kind, name, static_cast<char>(Scale::number), key);
    put_ordered(key, number);
    if (is_shortest_form(value, number)) return Precision::exact;
    key.push_back(kOtherSpelling);
    return Precision::shared;
  }
  const std::optional<double> instant = parse_date(value, notation);
  if (!instant) return std::nullopt;
  start_value_key(kind, name, static_cast<char>(Scale::date), key);
  put_ordered(key, *instant);
  return Precision::shared;
}

}  // namespace

Dictionary dictionary_of(KeyKind kind) {
  switch (kind) {
    case KeyKind::attribute_value:
    case KeyKind::element_value: return Dictionary::values;
    case KeyKind::path:
    case KeyKind::remarks:
    case KeyKind::name:
    case KeyKind::totals: return Dictionary::structure;
    default: return Dictionary::words;
  }
}

Lane lane_of(KeyKind kind) {
  switch (kind) {
    case KeyKind::word:
    case KeyKind::heavy_word:
    case KeyKind::exact_word: return Lane::words;
    case KeyKind::attribute_word:
    case KeyKind::exact_attribute_word: return Lane::attribute_words;
    default: return Lane::tokens;
  }
}

std::string make_key(KeyKind kind, std::string_view rest) {
  return std::string(1, static_cast<char>(kind)).append(rest);
}

std::string path_key(KeyKind kind, PathId path) {
  std::string key = make_key(kind);
  for (int shift = 24; shift >= 0; shift -= 8) put_byte(key, raw(path) >> shift);
  return key;
}

std::optional<PathId> path_in_key(std::string_view key) {
  if (key.size() != 5 || (kind_of(key) != KeyKind::path && kind_of(key) != KeyKind::remarks))
    return std::nullopt;
  return PathId{__builtin_bswap32(load<uint32_t>(&key[1]))};
}

std::string stem_word_key(std::string_view stem, std::string_view word) {
  return make_key(KeyKind::stem_word, stem).append(1, '\0').append(word);
}

std::string spelling_key(std::string_view plain, std::string_view word) {
  return make_key(KeyKind::spelling, plain).append(1, '\0').append(word);
}

std::pair<std::string_view, std::string_view> split_pointer_key(std::string_view key) {
  const std::string_view both = key.substr(1);
  const std::string_view form = both.substr(0, both.find('\0'));
  return {form, both.substr(std::min(form.size() + 1, both.size()))};
}

Precision value_key(KeyKind kind, std::string_view name, std::string_view value, uint32_t format_version,
                    std::string& key) {
  if (may_be_typed(value)) {
    const Notation notation = format_version == 1 ? Notation::strict : Notation::common;
    if (const std::optional<Precision> typed = typed_key(kind, name, value, notation, key)) return *typed;
  }
  if (kind == KeyKind::element_value && (value.size() > kMaxElementValue || trim_space(value).empty())) {
    return Precision::unindexed;
  }
  if (value.size() > kMaxAttributeValue) {
    start_value_key(kind, name, kHashed, key);
    put_fixed(key, hash(value), 4);
    return Precision::shared;
  }
  start_value_key(kind, name, kText, key);
  key.append(value);
  return Precision::exact;
}

KeyRange value_range(KeyKind kind, std::string_view name, Scale scale, double low, double high) {
  KeyRange range;
  start_value_key(kind, name, static_cast<char>(scale), range.begin);
  range.end = range.begin;
  put_ordered(range.begin, low);
  put_ordered(range.end, high);
  range.end.push_back(kOtherSpelling + 1);
  return range;
}

std::array<KeyRange, 2> text_value_ranges(KeyKind kind, std::string_view name) {
  const std::string prefix = make_key(kind, name) + '\0';
  return {prefix_range(prefix + kText), prefix_range(prefix + kHashed)};
}

KeyRange prefix_range(std::string_view prefix) {
  KeyRange range{std::string(prefix), std::string(prefix)};
  // The first byte of a key is never 0xFF, so something is left.
  range.end.erase(range.end.find_last_not_of('\xFF') + 1);
  ++range.end.back();
  return range;
}

}  // namespace xylem::indexfmt
