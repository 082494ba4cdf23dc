#include "pipeline/source/parsing/diagnostics.h"

#include <fmt/core.h>

#include <algorithm>

#include "formats/text/encoding.h"
#include "indexfmt/text/markup.h"

namespace xylem::pipeline {
namespace {

using formats::InputError;

constexpr size_t kMostWarnings = 100;
constexpr size_t kExcerptBytes = 80;
constexpr size_t kSampleBytes = 4096;

/// The likely cause of markup that Expat calls invalid, given the text around the character that it refused.
std::string explain_token(std::string_view before, std::string_view after) {
  const auto refused = static_cast<unsigned char>(after.empty() ? ' ' : after[0]);
  if (refused < ' ' && !indexfmt::is_xml_space(static_cast<char>(refused))) {
    return fmt::format("XML does not allow the control character U+{:04X}; remove it", refused);
  }
  const size_t delimiter = before.find_last_of("&<>;\"' \t\r\n");
  if (delimiter != std::string_view::npos && before[delimiter] == '&') {
    return "`&` begins no reference here; write it as &amp;";
  }
  if (refused == '<' || before.ends_with('<'))
    return "`<` begins no tag here; write it as &lt;, or close the tag before it";
  if (before.ends_with("]]")) return "`]]>` may only end a CDATA section; write `>` as &gt;";
  if (before.ends_with("--")) return "a comment may not hold `--`; remove it, or close the comment";
  if (before.ends_with('=')) return "an attribute's value needs quotes; add them";
  return fmt::format("`{}` is not allowed here; correct the markup",
                     after.substr(0, formats::utf8_character_size(after)));
}

}  // namespace

bool Warnings::claim(const std::string& topic) {
  const std::lock_guard lock(mutex_);
  if (!warn_ || topics_.size() > kMostWarnings || !topics_.insert(topic).second) return false;
  if (topics_.size() > kMostWarnings) warn_("there are more warnings, which are not shown");
  return topics_.size() <= kMostWarnings;
}

void Warnings::print(const std::string& message) {
  const std::lock_guard lock(mutex_);
  warn_(message);
}

formats::Place Diagnostics::place() const {
  return window_.place_at(std::clamp(offset_, window_.begin(), window_.end()));
}

void Diagnostics::fail(const std::string& problem) const {
  throw InputError(InputError::Kind::malformed, place(), problem);
}

void Diagnostics::fail_limit(std::string_view what, const std::string& limit, std::string_view option) const {
  throw InputError(InputError::Kind::limit, place(),
                   fmt::format("{} past the limit of {}; if that is meant, raise {}", what, limit, option));
}

void Diagnostics::check_encoding() const {
  const std::string_view rest = window_.text_at(offset_, 4);
  if (rest.empty() || formats::utf8_character_size(rest) != 0) return;
  const std::string claimed = formats::describe_encoding(window_.encoding());
  if (formats::code_unit_size(claimed) > 1)
    fail(fmt::format("these bytes are not {}; the file is damaged", claimed));
  if (window_.encoding().empty()) {
    const std::string likely = formats::likely_encoding(rest.substr(0, kSampleBytes));
    fail(fmt::format("these bytes are not UTF-8; try --encoding {}", likely));
  }
  fail(fmt::format("these bytes are not {}; try --encoding {}", claimed,
                   formats::likely_encoding(window_.source_ahead(0))));
}

void Diagnostics::fail_syntax(const MarkupScanner::Failure& failure, std::string_view open_name,
                              uint64_t open_offset) {
  point_at(std::clamp(failure.offset, window_.cursor(), window_.end()));
  check_encoding();
  const std::string_view after = window_.text_at(offset_);
  std::string open = fmt::format("<{}>", excerpt(open_name));
  if (open_offset >= window_.begin()) open += fmt::format(" of line {}", window_.line_at(open_offset));
  const std::string end_tag = excerpt(after.substr(0, after.find('>') + 1));

  using enum MarkupScanner::Failure::Kind;
  switch (failure.kind) {
    case invalid_token:
      fail("not well-formed: " + explain_token(window_.text(window_.cursor(), offset_), after));
    case mismatched_end:
      fail(fmt::format("mismatched tag: {} does not close {}; add or correct an end tag", end_tag, open));
    case stray_end: fail(fmt::format("mismatched tag: {} closes nothing; remove it", end_tag));
    case truncated:
      fail(fmt::format("the input ends inside {}; it is truncated, or something is not closed",
                       open_name.empty() ? "markup" : open));
    case misplaced_declaration:
      fail(open_name.empty()
               ? "an XML declaration may only begin a document; remove it"
               : fmt::format("an XML declaration stands inside {}; remove it, or close the element", open));
    case other: break;
  }
  fail(fmt::format("not well-formed: {}; correct the markup", failure.description));
}

void Diagnostics::warn(const std::string& topic, const std::string& problem) const {
  if (warnings_.claim(topic)) warnings_.print(place().describe() + ": " + problem);
}

void Diagnostics::near_miss(const std::string& topic, const std::string& problem,
                            std::string_view taken) const {
  if (strict_) fail(problem + "; correct that, or leave out --strict");
  warn(topic, fmt::format("{}; {}, here and wherever else that occurs", problem, taken));
}

std::string excerpt(std::string_view text) {
  if (text.size() <= kExcerptBytes) return std::string(text);
  size_t size = kExcerptBytes;
  while (size > 0 && (text[size] & 0xC0) == 0x80) --size;
  return std::string(text.substr(0, size)) + "...";
}

}  // namespace xylem::pipeline
