#include "formats/text/declaration.h"

#include <algorithm>
#include <cassert>
#include <cctype>

namespace xylem::formats {
namespace {

constexpr std::string_view kOpening = "<?xml";
constexpr std::string_view kValueCharacters =
    "0123456789._-abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

bool skip_space(std::string_view& text) {
  const size_t size = std::min(text.find_first_not_of(" \t\r\n"), text.size());
  text.remove_prefix(size);
  return size > 0;
}

bool skip(std::string_view& text, std::string_view word) {
  if (!text.starts_with(word)) return false;
  text.remove_prefix(word.size());
  return true;
}

/// Takes ` name="value"` off `text` if it is there and well-formed.
std::string take_field(std::string_view& text, std::string_view name) {
  std::string_view rest = text;
  if (!skip_space(rest) || !skip(rest, name)) return {};
  skip_space(rest);
  if (!skip(rest, "=")) return {};
  skip_space(rest);
  const std::string_view quote = rest.starts_with('"') ? "\"" : "'";
  if (!skip(rest, quote)) return {};
  const std::string_view value = rest.substr(0, rest.find_first_not_of(kValueCharacters));
  rest.remove_prefix(value.size());
  if (value.empty() || !skip(rest, quote)) return {};
  text = rest;
  return std::string(value);
}

}  // namespace

bool begins_with_declaration(std::string_view text) {
  return skip(text, kOpening) && (skip_space(text) || text.starts_with('?'));
}

Declaration parse_declaration(std::string_view text) {
  assert(begins_with_declaration(text));
  std::string_view rest = text.substr(kOpening.size());
  Declaration result;
  result.version = take_field(rest, "version");
  result.encoding = take_field(rest, "encoding");
  result.standalone = take_field(rest, "standalone");
  skip_space(rest);
  const bool is_answer = result.standalone.empty() || result.standalone == "yes" || result.standalone == "no";
  const bool is_name =
      result.encoding.empty() || std::isalpha(static_cast<unsigned char>(result.encoding[0])) != 0;
  if (is_answer && is_name && skip(rest, "?>")) result.size = text.size() - rest.size();
  return result;
}

}  // namespace xylem::formats
