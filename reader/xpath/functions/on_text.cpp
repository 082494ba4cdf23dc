// The functions of text that XPath 1.0 lacks.
#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <cmath>

#include "reader/xpath/functions/call.h"
#include "reader/xpath/functions/strings.h"

namespace xylem::reader::xpath {
namespace {

/// The regular expression of a call that goes from match to match.
const Regex& separator_of(const Call& call, size_t flags) {
  const Regex& regex =
      call.evaluator.regex(call.expr, call.string(1), call.has(flags) ? call.string(flags) : "");
  if (regex.matches_empty_string())
    call.site(1).fail("FORX0003", "this regular expression matches the empty string; write + in place of *");
  return regex;
}

/// Goes through the matches in a text. Of RE2's own syntax, `\b` gives matches that are empty.
class Matches {
 public:
  Matches(const Regex& regex, std::string_view text, size_t groups)
      : regex_(regex), text_(text), groups_(groups + 1) {}

  bool next() {
    if (from_ > text_.size() || !regex_.find(text_, from_, groups_)) return false;
    const auto begin = static_cast<size_t>(groups_[0].data() - text_.data());
    before_ = text_.substr(end_, begin - end_);
    from_ = end_ = begin + groups_[0].size();
    if (groups_[0].empty()) from_ += std::max<size_t>(1, character_offset(text_.substr(end_), 1));
    return true;
  }

  std::string_view group(size_t number) const { return groups_[number]; }

  /// The text between this match and the one before, and all after it.
  std::string_view before() const { return before_; }
  std::string_view after() const { return text_.substr(end_); }

 private:
  const Regex& regex_;
  std::string_view text_;
  std::vector<std::string_view> groups_;
  std::string_view before_;
  size_t end_ = 0;
  size_t from_ = 0;
};

/// Literal text, and then a group of the match, if any.
struct ReplacementPart {
  std::string text;
  std::optional<size_t> group;
};

std::vector<ReplacementPart> parts_of_replacement(std::string_view text, const Regex& regex, Site site) {
  if (regex.is_literal()) return {{std::string(text)}};
  const auto is_digit_at = [&](size_t at) { return at < text.size() && text[at] >= '0' && text[at] <= '9'; };
  std::vector<ReplacementPart> parts(1);
  for (size_t at = 0; at < text.size();) {
    const char c = text[at++];
    if (c == '$' && is_digit_at(at)) {
      // A further digit belongs to the number only if there is such a group.
      size_t group = text[at++] - '0';
      while (is_digit_at(at) && 10 * group + (text[at] - '0') <= std::max<size_t>(9, regex.group_count()))
        group = 10 * group + (text[at++] - '0');
      if (group <= regex.group_count()) parts.back().group = group;
      parts.emplace_back();
    } else if (c == '\\' && at < text.size() && (text[at] == '\\' || text[at] == '$')) {
      parts.back().text += text[at++];
    } else if (c == '\\' || c == '$') {
      site.fail("FORX0004",
                R"(in a replacement, write $1 for a group, \$ for a dollar and \\ for a backslash)");
    } else {
      parts.back().text += c;
    }
  }
  return parts;
}

std::string replaced(const Call& call) {
  const std::string text = call.string(0), replacement = call.string(2);
  const Regex& regex = separator_of(call, 3);
  const std::vector<ReplacementPart> parts = parts_of_replacement(replacement, regex, call.site(2));
  Matches matches(regex, text,
                  std::ranges::max_element(parts, {}, &ReplacementPart::group)->group.value_or(0));
  std::string out;
  while (matches.next()) {
    out += matches.before();
    for (const ReplacementPart& part : parts) {
      call.poll();
      out.append(part.text).append(part.group ? matches.group(*part.group) : "");
      if (out.size() > text.size()) check_built_string(out.size());
    }
  }
  return out += matches.after();
}

ItemStream tokens_between_matches(Call call) {
  const std::string text = call.string(0);
  Matches matches(separator_of(call, 2), text, 0);
  Item token = Item::of_text("");
  for (bool more = !text.empty(); more;) {
    call.poll();
    more = matches.next();
    token.text = more ? matches.before() : matches.after();
    co_yield token;
  }
}

ItemStream tokens_between_spaces(Call call) {
  const std::string text = call.string(0);
  Item token = Item::of_text("");
  for (std::string_view rest = text; !(token.text = take_token(rest)).empty();) {
    call.poll();
    co_yield token;
  }
}

bool contains_token(const Call& call) {
  const std::string given = call.string(1);
  const std::string_view sought = indexfmt::trim_space(given);
  return !call.evaluator.visit_strings(call.expr.operands[0], call.context, [&](std::string_view text) {
    for (std::string_view token; !(token = take_token(text)).empty();) {
      if (token == sought) return false;
    }
    return true;
  });
}

ItemStream codepoints_of(Call call) {
  const std::string text = call.string(0);
  Item codepoint = Item::of_number(0);
  for (size_t at = 0; at < text.size();) {
    call.poll();
    const int32_t c = next_character(text, at);
    codepoint.number = c < 0 ? 0xFFFD : c;
    co_yield codepoint;
  }
}

std::string text_of_codepoints(const Call& call) {
  std::string text;
  for (ItemStream all = call.items(0); const Item* item = all.next();) {
    const double c = number_of(*item);
    const bool is_allowed = c == '\t' || c == '\n' || c == '\r' || (c >= 0x20 && c <= 0xD7FF) ||
                            (c >= 0xE000 && c <= 0xFFFD) || (c >= 0x10000 && c <= 0x10FFFF);
    if (!is_allowed || c != std::floor(c))
      call.site(0).fail("FOCH0001", fmt::format("{} is no character of XML", c));
    indexfmt::append_utf8(static_cast<char32_t>(c), text);
    check_built_string(text.size());
  }
  return text;
}

ItemStream compare_texts(const Call& call) {
  const std::optional<Item> left = call.value(0), right = call.value(1);
  if (!left || !right) return {};
  std::string one, other;
  return Item::of_number(std::clamp(string_of(*left, one).compare(string_of(*right, other)), -1, 1));
}

std::string in_normal_form(const Call& call) {
  std::string form = "NFC";
  if (call.has(1)) upper_case(indexfmt::trim_space(call.string(1)), form);
  if (form.empty()) return call.string(0);
  std::optional<std::string> text = normalize_unicode(call.string(0), form);
  if (!text) call.site(1).fail("FOCH0003", "the normal forms are NFC, NFD, NFKC and NFKD");
  return std::move(*text);
}

}  // namespace

ItemStream call_on_text(const Call& call) {
  switch (call.expr.function) {
    case Function::codepoints_to_string: return Item::of_text(text_of_codepoints(call));
    case Function::compare: return compare_texts(call);
    case Function::contains_token: return Item::of_boolean(contains_token(call));
    case Function::normalize_unicode: return Item::of_text(in_normal_form(call));
    case Function::replace: return Item::of_text(replaced(call));
    case Function::string_to_codepoints: return codepoints_of(call);
    case Function::tokenize: return call.has(1) ? tokens_between_matches(call) : tokens_between_spaces(call);
    default: assert(call.expr.function == Function::encode_for_uri);
  }
  std::string encoded = encode_for_uri(call.string(0));
  check_built_string(encoded.size());
  return Item::of_text(std::move(encoded));
}

}  // namespace xylem::reader::xpath
