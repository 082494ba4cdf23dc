#include "reader/xpath/functions/strings.h"

#include <fmt/core.h>
#include <re2/re2.h>
#include <utf8proc.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "indexfmt/text/markup.h"
#include "xylem/error.h"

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

/// In XPath `\d` and `\w` know all scripts, and in RE2 only ASCII.
std::string_view unicode_class(char letter) {
  switch (letter) {
    case 'd': return R"(\p{Nd})";
    case 'D': return R"(\P{Nd})";
    case 'w': return R"(\pL\pM\pN\pS)";
    case 'W': return R"(\pP\pZ\pC)";
    default: return {};
  }
}

std::string to_re2(std::string_view pattern, bool drop_space) {
  std::string out;
  bool in_class = false;
  for (size_t i = 0; i < pattern.size(); ++i) {
    if (pattern[i] == '\\' && i + 1 < pattern.size()) {
      const std::string_view known = unicode_class(pattern[++i]);
      out += known.empty() ? std::string(pattern.substr(i - 1, 2))
                           : (in_class ? std::string(known) : fmt::format("[{}]", known));
    } else if (in_class && pattern.substr(i).starts_with("-[")) {
      throw Error(ErrorCode::syntax,
                  "subtraction of character classes is not supported; list the characters");
    } else if (in_class || !drop_space || !is_xml_space(pattern[i])) {
      in_class = pattern[i] == '[' || (in_class && pattern[i] != ']');
      out.push_back(pattern[i]);
    }
  }
  return out;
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

Regex::Regex(std::string_view pattern, std::string_view flags) : pattern_(pattern), flags_(flags) {
  if (flags.find_first_not_of("smixq") != std::string_view::npos) {
    throw Error(ErrorCode::syntax, "the flags of matches() are s, m, i, x and q");
  }
  const auto has = [&](char flag) { return flags.find(flag) != std::string_view::npos; };
  RE2::Options options;
  options.set_log_errors(false);
  options.set_case_sensitive(!has('i'));
  options.set_dot_nl(has('s'));
  options.set_literal(has('q'));
  compiled_ = std::make_unique<RE2>(
      has('q') ? pattern_ : (has('m') ? "(?m)" : "") + to_re2(pattern, has('x')), options);
  if (!compiled_->ok()) {
    throw Error(ErrorCode::syntax,
                fmt::format("the regular expression is wrong or not supported ({}); it must be "
                            "one that RE2 takes, without back-references or look-around",
                            compiled_->error()));
  }
}

Regex::Regex(Regex&&) noexcept = default;
Regex::~Regex() = default;

bool Regex::found_in(std::string_view text) const {
  return compiled_->Match({text.data(), text.size()}, 0, text.size(), RE2::UNANCHORED, nullptr, 0);
}

}  // namespace xylem::reader::xpath
