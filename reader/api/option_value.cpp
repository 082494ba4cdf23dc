#include "reader/api/option_value.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "indexfmt/text/markup.h"
#include "xylem/error.h"

namespace xylem::reader {
namespace {

template <class Number>
Number number_in(const OptionValue& value, std::string_view expected) {
  Number number{};
  const auto [end, error] = std::from_chars(value.text.begin(), value.text.end(), number);
  if (error != std::errc() || end != value.text.end()) value.refuse(expected);
  return number;
}

}  // namespace

void OptionValue::refuse(std::string_view expected) const {
  throw Error(ErrorCode::usage, fmt::format("--{} takes {}, not '{}'", option, expected, text));
}

bool OptionValue::flag() const { return text == "1" || (text != "0" && one_of({"true", "false"}) == 0); }

uint64_t OptionValue::count() const { return number_in<uint64_t>(*this, "a whole number"); }

double OptionValue::factor() const {
  const auto number = number_in<double>(*this, "a number");
  if (!std::isfinite(number) || number < 0) refuse("a number from 0 up");
  return number;
}

size_t OptionValue::one_of(std::initializer_list<std::string_view> choices) const {
  const auto* const found = std::ranges::find(choices, text);
  if (found != choices.end()) return static_cast<size_t>(found - choices.begin());
  std::string expected;
  for (const std::string_view& choice : choices)
    expected.append(expected.empty() ? "" : &choice + 1 == choices.end() ? " or " : ", ").append(choice);
  refuse(expected);
}

std::vector<std::string> OptionValue::names() const {
  std::vector<std::string> all;
  for (size_t begin = 0; begin <= text.size();) {
    const size_t end = std::min(text.find(',', begin), text.size());
    all.emplace_back(indexfmt::trim_space(text.substr(begin, end - begin)));
    begin = end + 1;
  }
  return all;
}

std::pair<std::string, OptionValue> OptionValue::assignment() const {
  const size_t equals = text.find('=');
  if (equals == std::string_view::npos) refuse("NAME=VALUE");
  return {std::string(text.substr(0, equals)), {option, text.substr(equals + 1)}};
}

}  // namespace xylem::reader
