#include "pipeline/source/parsing/repair.h"

#include <algorithm>
#include <cassert>
#include <charconv>
#include <optional>

#include "formats/xml/names.h"
#include "indexfmt/text/markup.h"
#include "pipeline/source/parsing/not_found.h"

namespace xylem::pipeline {
namespace {

constexpr char kMask = '*';
constexpr char32_t kReplacementCharacter = 0xFFFD;
constexpr char32_t kHighSurrogates = 0xD800;
constexpr char32_t kLowSurrogates = 0xDC00;
constexpr char32_t kSurrogatesOfAKind = 0x400;

bool is_xml_character(char32_t code) {
  if (code < ' ') return indexfmt::is_xml_space(static_cast<char>(code));
  return code < kHighSurrogates || (code >= 0xE000 && code <= 0xFFFD) ||
         (code >= 0x10000 && code <= 0x10FFFF);
}

struct Fault {
  size_t size = 0;  ///< 0 for none
  char32_t meaning = kReplacementCharacter;
};

/// What stands between the `&` that `text` begins with and the `;`. Empty if no `;` ends a run of name
/// characters.
std::string_view reference_body(std::string_view text) {
  text = text.substr(1, kLongestReference - 1);
  const size_t end = text.find_first_of("; \t\r\n&<>\"'=");
  return end != kNone && text[end] == ';' ? text.substr(0, end) : std::string_view();
}

/// Of `#65` or `#x41`. One that is too large for Unicode stays so.
std::optional<char32_t> number_in(std::string_view body) {
  if (!body.starts_with('#')) return std::nullopt;
  const bool is_hex = body.starts_with("#x");
  const std::string_view digits = body.substr(is_hex ? 2 : 1);
  uint32_t code = UINT32_MAX;
  const char* const end = std::from_chars(digits.begin(), digits.end(), code, is_hex ? 16 : 10).ptr;
  return digits.empty() || end != digits.end() ? std::nullopt : std::optional<char32_t>(code);
}

Fault fault_of_reference(std::string_view text) {
  const std::string_view body = reference_body(text);
  const std::optional<char32_t> code = number_in(body);
  if (!code) return formats::is_xml_name(body) ? Fault() : Fault{1, '&'};
  if (is_xml_character(*code)) return {};

  const size_t size = body.size() + 2;
  const std::string_view next = text.substr(size).starts_with('&') ? reference_body(text.substr(size)) : "";
  const char32_t high = *code - kHighSurrogates;
  const char32_t low = number_in(next).value_or(0) - kLowSurrogates;
  if (high >= kSurrogatesOfAKind || low >= kSurrogatesOfAKind) return {size};
  return {size + next.size() + 2, 0x10000 + high * kSurrogatesOfAKind + low};
}

/// REQUIRES: `text` is not empty.
Fault fault_at(std::string_view text, bool has_references) {
  assert(!text.empty());
  if (text[0] == '&') return has_references ? fault_of_reference(text) : Fault();
  if (text.starts_with("\xEF\xBF\xBE") || text.starts_with("\xEF\xBF\xBF")) return {3};
  return is_xml_character(static_cast<unsigned char>(text[0])) ? Fault() : Fault{1};
}

/// The next byte at or after `from` that may begin a fault, or that is `also`.
size_t find_suspect(std::string_view text, size_t from, char also = '&') {
  const auto is_suspect = [also](char c) {
    return c == '&' || c == also || c == '\xEF' || static_cast<unsigned char>(c) < ' ';
  };
  from = std::min(from, text.size());
  return static_cast<size_t>(std::find_if(text.begin() + from, text.end(), is_suspect) - text.begin());
}

}  // namespace

bool begins_with_forbidden_character(std::string_view text) {
  return !text.empty() && fault_at(text, false).size > 0;
}

std::string_view FaultMask::apply(std::string_view text, size_t size) {
  masked_ = text.substr(0, size);
  for (size_t at = 0; (at = find_suspect(masked_, at)) < masked_.size(); ++at) {
    const Fault fault = fault_at(text.substr(at), true);
    if (fault.size == 0) continue;
    // Without its `&`, a reference is plain text.
    const size_t hidden = text[at] == '&' ? 1 : fault.size;
    masked_.replace(at, hidden, hidden, kMask);
  }
  return masked_;
}

std::string_view Repairer::repair(std::string_view markup, uint64_t longest) {
  // References mean nothing in comments, instructions and CDATA sections.
  size_t literal_end = markup.starts_with("<!--") || markup.starts_with("<?") ? markup.size() : 0;
  size_t copied = 0;
  repaired_.clear();
  for (size_t at = 0; (at = find_suspect(markup, at, '<')) < markup.size() && repaired_.size() <= longest;) {
    if (at >= literal_end && markup.substr(at).starts_with("<![CDATA[")) literal_end = markup.find("]]>", at);
    const Fault fault = fault_at(markup.substr(at), at >= literal_end);
    if (fault.size > 0) {
      ++repairs_;
      repaired_ += markup.substr(copied, at - copied);
      indexfmt::append_utf8(fault.meaning, repaired_);
      if (fault.meaning == '&') repaired_ += "amp;";
      copied = at + fault.size;
    }
    at += std::max<size_t>(fault.size, 1);
  }
  return copied == 0 ? markup : std::string_view(repaired_.append(markup.substr(copied)));
}

}  // namespace xylem::pipeline
