#include "reader/xpath/functions/strings.h"

#include <fmt/core.h>
#include <utf8proc.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <memory>

#include "indexfmt/text/markup.h"

namespace xylem::reader::xpath {
namespace {

using indexfmt::is_xml_space;

bool begins_character(char byte) { return (byte & 0xC0) != 0x80; }

std::string_view first_character(std::string_view text) { return text.substr(0, character_offset(text, 1)); }

template <class Map>
void map_characters(std::string_view text, std::string& out, Map map) {
  out.clear();
  for (size_t at = 0; at < text.size();) {
    const int32_t c = next_character(text, at);
    if (c < 0) {
      out.push_back(text[at - 1]);
    } else {
      map(c);
    }
  }
}

}  // namespace

size_t character_count(std::string_view text) {
  return static_cast<size_t>(std::ranges::count_if(text, [](char byte) { return begins_character(byte); }));
}

size_t character_offset(std::string_view text, size_t characters) {
  size_t at = 0;
  for (; at < text.size() && characters > 0; --characters) {
    for (++at; at < text.size() && !begins_character(text[at]);) ++at;
  }
  return at;
}

double round_number(double number) {
  const double below = std::floor(number);
  return std::copysign(number - below >= 0.5 ? below + 1 : below, number);
}

std::string_view substring(std::string_view text, double first, double end) {
  if (std::isnan(first) || std::isnan(end)) return {};
  const auto before = [&](double position) {
    return static_cast<size_t>(std::clamp(position - 1, 0.0, static_cast<double>(text.size())));
  };
  text = text.substr(0, character_offset(text, before(end)));
  return text.substr(character_offset(text, before(first)));
}

void normalize_space(std::string_view text, std::string& out) {
  out.clear();
  for (const char c : indexfmt::trim_space(text)) {
    if (!is_xml_space(c)) {
      out.push_back(c);
    } else if (out.back() != ' ') {
      out.push_back(' ');
    }
  }
}

void translate(std::string_view text, std::string_view from, std::string_view to, std::string& out) {
  out.clear();
  while (!text.empty()) {
    const std::string_view c = first_character(text);
    text.remove_prefix(c.size());
    const size_t found = from.find(c);
    out += found == std::string_view::npos
               ? c
               : first_character(to.substr(character_offset(to, character_count(from.substr(0, found)))));
  }
}

void lower_case(std::string_view text, std::string& out) {
  map_characters(text, out,
                 [&](int32_t c) { indexfmt::append_utf8(static_cast<char32_t>(utf8proc_tolower(c)), out); });
}

void upper_case(std::string_view text, std::string& out) {
  map_characters(text, out, [&](int32_t c) {
    if (c == U'ß') {
      out += "SS";
    } else {
      indexfmt::append_utf8(static_cast<char32_t>(utf8proc_toupper(c)), out);
    }
  });
}

bool is_language(std::string_view value, std::string_view wanted) {
  const auto lower = [](char c) { return c >= 'A' && c <= 'Z' ? c | 0x20 : c; };
  return std::ranges::equal(value.substr(0, wanted.size()), wanted, {}, lower, lower) &&
         (value.size() == wanted.size() || value[wanted.size()] == '-');
}

std::string_view take_token(std::string_view& text) {
  const auto begin = std::ranges::find_if_not(text, is_xml_space);
  const std::string_view token(begin, std::find_if(begin, text.end(), is_xml_space));
  text = {token.end(), text.end()};
  return token;
}

std::string encode_for_uri(std::string_view text) {
  std::string out;
  for (const char c : text) {
    const bool is_letter = (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
    if (is_letter || std::string_view("0123456789-_.~").find(c) != std::string_view::npos) {
      out.push_back(c);
    } else {
      out += fmt::format("%{:02X}", static_cast<uint8_t>(c));
    }
  }
  return out;
}

std::optional<std::string> normalize_unicode(std::string_view text, std::string_view form) {
  if (form != "NFC" && form != "NFD" && form != "NFKC" && form != "NFKD") return std::nullopt;
  const int options = UTF8PROC_STABLE | (form.back() == 'C' ? UTF8PROC_COMPOSE : UTF8PROC_DECOMPOSE) |
                      (form[2] == 'K' ? UTF8PROC_COMPAT : 0);
  utf8proc_uint8_t* mapped = nullptr;
  const utf8proc_ssize_t size =
      utf8proc_map(reinterpret_cast<const uint8_t*>(text.data()), static_cast<utf8proc_ssize_t>(text.size()),
                   &mapped, static_cast<utf8proc_option_t>(options));
  const std::unique_ptr<utf8proc_uint8_t, void (*)(void*)> owner(mapped, std::free);
  if (size < 0) return std::string(text);  // a variable's value need not be UTF-8
  return std::string(reinterpret_cast<const char*>(mapped), static_cast<size_t>(size));
}

}  // namespace xylem::reader::xpath
