// What a column is: a name, a type, and an XPath expression that gives its values.
//
// A value is held as a key, which is a string of bytes that sorts as the values do. Dictionaries, filters and
// facets therefore work alike for every type.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace xylem::indexfmt {

enum class ColumnType : uint8_t { text, list, integer, number, date, boolean };

inline constexpr std::array<std::string_view, 6> kColumnTypeNames = {"text",   "list", "integer",
                                                                     "number", "date", "boolean"};

constexpr std::string_view type_name(ColumnType type) { return kColumnTypeNames[static_cast<size_t>(type)]; }

struct Column {
  std::string name;
  ColumnType type = ColumnType::text;
  std::string path;

  /// Names its stored values. It follows from what the column computes, and so never finds another's values.
  uint64_t id() const;

  bool operator==(const Column&) const = default;
};

/// The key of the value that `text` spells; nothing if that is not of the type. A text is its own key.
std::optional<std::string> parse_key(ColumnType type, std::string_view text);

/// The keys of integers and numbers have this size. A date's is that of its seconds, followed by its text.
inline constexpr size_t kNumericKeyBytes = 8;

std::string integer_key(int64_t value);

/// REQUIRES: `value` is not NaN.
std::string number_key(double value);

/// These read the first kNumericKeyBytes of `key`.
int64_t integer_of_key(std::string_view key);
double number_of_key(std::string_view key);

}  // namespace xylem::indexfmt
