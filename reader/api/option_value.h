// Reads the text of an option's value. What does not parse throws ErrorCode::usage, with the option's name.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace xylem::reader {

struct OptionValue {
  [[noreturn]] void refuse(std::string_view expected) const;

  std::string string() const { return std::string(text); }
  bool flag() const;
  uint64_t count() const;

  /// A finite number from 0 up.
  double factor() const;

  /// Its place among `choices`.
  size_t one_of(std::initializer_list<std::string_view> choices) const;

  /// `A,B`, with any blanks around the names.
  std::vector<std::string> names() const;

  /// `NAME=VALUE`
  std::pair<std::string, OptionValue> assignment() const;

  std::string_view option;
  std::string_view text;
};

}  // namespace xylem::reader
