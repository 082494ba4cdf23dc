#include "pipeline/source/parsing/diagnostics.h"

#include <fmt/core.h>

#include <algorithm>

#include "formats/text/encoding.h"
#include "indexfmt/text/markup.h"
#include "pipeline/source/parsing/repair.h"

namespace xylem::pipeline {
namespace {

using formats::InputError;

constexpr size_t kExcerptBytes = 80;
constexpr size_t kSampleBytes = 4096;

/// What is wrong at the character that Expat refused, if it is a fault that `--repair` reads.
std::string explain_repairable(std::string_view before, std::string_view after) {
  if (begins_with_forbidden_character(after)) {
    const auto first = static_cast<unsigned char>(after[0]);
    return first < ' ' ? fmt::format("XML does not allow the control character U+{:04X}; remove it", first)
                       : "XML does not allow the characters U+FFFE and U+FFFF; remove this one";
  }
  const size_t delimiter = before.find_last_of("&<>;\"' \t\r\n");
  const bool is_in_reference = delimiter != std::string_view::npos && before[delimiter] == '&';
  return is_in_reference ? "`&` begins no reference here; write it as &amp;" : "";
}

/// The likely cause of other markup that Expat calls invalid, given the text around that character.
std::string explain_token(std::string_view before, std::string_view after) {
  if (after.starts_with('<') || before.ends_with('<'))
    return "`<` begins no tag here; write it as &lt;, or close the tag before it";
  if (before.ends_with("]]")) return "`]]>` may only end a CDATA section; write `>` as &gt;";
  if (before.ends_with("--")) return "a comment may not hold `--`; remove it, or close the comment";
  if (before.ends_with('=')) return "an attribute's value needs quotes; add them";
  return fmt::format("`{}` is not allowed here; correct the markup",
                     after.substr(0, formats::utf8_character_size(after)));
}

}  // namespace

formats::Place Diagnostics::place() const {
  return window_.place_at(std::clamp(offset_, window_.begin(), window_.end()));
}

void Diagnostics::fail(const std::string& problem) const {
  throw InputError(InputError::Kind::malformed, place(), problem);
}

void Diagnostics::fail_repairable(const std::string& problem) const {
  fail(problem + (tolerance_ == Tolerance::input ? ", or pass --repair"
                  : is_strict()                  ? ", or pass --repair instead of --strict"
                                                 : ""));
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
    case invalid_token: {
      const std::string_view before = window_.text(window_.cursor(), offset_);
      const std::string repairable = explain_repairable(before, after);
      if (!repairable.empty()) fail_repairable("not well-formed: " + repairable);
      fail("not well-formed: " + explain_token(before, after));
    }
    case forbidden_reference:
      fail_repairable(
          "not well-formed: a character reference stands for a character that XML does not allow, "
          "or for half of a surrogate pair; correct it");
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

void Diagnostics::warn(std::string_view kind, const std::string& problem, std::string_view subject) const {
  warnings_.add(kind, excerpt(subject), [&] { return place().describe() + ": " + problem; });
}

void Diagnostics::near_miss(std::string_view kind, const std::string& problem, std::string_view taken,
                            std::string_view subject) const {
  if (is_strict()) fail(problem + "; correct that, or leave out --strict");
  warn(kind, fmt::format("{}; {}", problem, taken), subject);
}

std::string excerpt(std::string_view text) {
  if (text.size() <= kExcerptBytes) return std::string(text);
  size_t size = kExcerptBytes;
  while (size > 0 && (text[size] & 0xC0) == 0x80) --size;
  return std::string(text.substr(0, size)) + "...";
}

}  // namespace xylem::pipeline
