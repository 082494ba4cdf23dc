// cpp-httplib has a parser too, but it cuts a value such as `//a[@b=1]` at the `=` without a word.
#include "tools/serve/parameters.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "tools/common/command_line.h"

namespace xylem::tools::serve {
namespace {

/// Takes from `text` what stands before `separator`, and the separator.
std::string_view take_until(std::string_view& text, char separator) {
  const std::string_view part = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(part.size() + 1, text.size()));
  return part;
}

std::string decoded(std::string_view text) {
  std::string bytes;
  for (size_t i = 0; i < text.size(); ++i) {
    if (text[i] != '%') {
      bytes += text[i] == '+' ? ' ' : text[i];
      continue;
    }
    const std::string_view digits = text.substr(i + 1, 2);
    uint8_t byte = 0;
    if (std::from_chars(digits.begin(), digits.end(), byte, 16).ptr - digits.begin() != 2) {
      usage_error("a % in the address needs two hexadecimal digits; write the sign itself as %25");
    }
    bytes += static_cast<char>(byte);
    i += 2;
  }
  return bytes;
}

bool is_listed(std::string_view name, std::string_view list) {
  for (; !list.empty(); take_until(list, ' ')) {
    if (take_until(list, ',') == name) return true;
  }
  return false;
}

}  // namespace

Parameters::Parameters(std::string_view query, std::string_view known) {
  while (!query.empty()) {
    std::string_view pair = take_until(query, '&');
    if (pair.empty()) continue;
    const std::string name = decoded(take_until(pair, '='));
    if (!is_listed(name, known)) {
      usage_error(fmt::format("there is no parameter '{}' here; this route takes {}", name, known));
    }
    if (!pair.empty()) values_[name].push_back(decoded(pair));
  }
}

std::vector<std::string> Parameters::all(const std::string& name) const {
  return has(name) ? values_.at(name) : std::vector<std::string>();
}

std::string Parameters::text(const std::string& name, std::string_view otherwise) const {
  if (!has(name)) return std::string(otherwise);
  if (values_.at(name).size() > 1) usage_error(fmt::format("give the parameter {} only once", name));
  return values_.at(name).front();
}

std::string Parameters::required(const std::string& name) const {
  if (!has(name)) usage_error(fmt::format("this route needs the parameter {}", name));
  return text(name);
}

uint64_t Parameters::number(const std::string& name, uint64_t otherwise) const {
  return has(name) ? parse_count(text(name), name) : otherwise;
}

}  // namespace xylem::tools::serve
