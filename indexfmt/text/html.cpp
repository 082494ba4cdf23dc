#include "indexfmt/text/html.h"

#include <algorithm>
#include <charconv>

#include "indexfmt/text/characters.h"
#include "indexfmt/text/markup.h"

namespace xylem::indexfmt {
namespace {

/// The rows hold no pointers, which a program would have to relocate as it starts.
struct NamedReference {
  char name[32];
  char text[8];
};

constexpr NamedReference kNamedReferences[] = {
#include "embedded/standard_entities.inc"
};

constexpr std::string_view kFormattingTags[] = {
    "a",    "abbr", "b",     "big",  "cite",   "code",   "em",  "font", "i",  "ins", "kbd", "mark", "rb",
    "ruby", "s",    "small", "span", "strike", "strong", "sub", "sup",  "tt", "u",   "var", "wbr"};
constexpr std::string_view kHiddenElements[] = {"script", "style"};

bool is_lower_case_of(std::string_view lower, std::string_view text) {
  return std::ranges::equal(lower, text, [](char wanted, char c) { return wanted == (c | 0x20); });
}

const std::string_view* find_name(std::span<const std::string_view> names, std::string_view name) {
  const auto found =
      std::ranges::find_if(names, [&](std::string_view known) { return is_lower_case_of(known, name); });
  return found == names.end() ? nullptr : &*found;
}

std::string_view leading_name(std::string_view text) {
  const auto ends_name = [](char c) { return !is_ascii_letter(c) && !is_ascii_digit(c); };
  return {text.begin(), std::ranges::find_if(text, ends_name)};
}

class HtmlReader {
 public:
  HtmlReader(std::string_view html, std::string& out) : rest_(html), out_(out) {}

  void read() {
    while (!rest_.empty()) {
      out_.append(take(rest_.find_first_of("<&")));
      if (rest_.empty() || (rest_[0] == '&' ? take_reference() : take_markup())) continue;
      out_.append(take(1));
    }
  }

 private:
  std::string_view take(size_t size) {
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(taken.size());
    return taken;
  }

  bool take_reference() {
    const bool is_numeric = rest_.starts_with("&#");
    const size_t head = is_numeric ? 2 : 1;
    const std::string_view name = leading_name(rest_.substr(head));
    if (name.empty() || !rest_.substr(head + name.size()).starts_with(';')) return false;
    if (!(is_numeric ? append_numbered(name) : append_named(name))) return false;
    take(head + name.size() + 1);
    return true;
  }

  bool append_numbered(std::string_view digits) {
    const bool is_hex = (digits[0] | 0x20) == 'x';
    uint32_t code = 0;
    const char* end = digits.data() + digits.size();
    if (std::from_chars(digits.data() + (is_hex ? 1 : 0), end, code, is_hex ? 16 : 10).ptr != end)
      return false;
    const bool is_character = code >= ' ' && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
    append_utf8(is_character ? code : ' ', out_);
    return true;
  }

  bool append_named(std::string_view name) {
    const auto name_of = [](const NamedReference& known) { return std::string_view(known.name); };
    const auto* found = std::ranges::lower_bound(kNamedReferences, name, {}, name_of);
    if (found == std::end(kNamedReferences) || found->name != name) return false;
    out_ += found->text;
    return true;
  }

  bool take_markup() {
    if (rest_.starts_with("<!--")) {
      take(rest_.find("-->", 2));
      take(3);
      return true;
    }
    const bool closes = rest_.starts_with("</");
    const std::string_view name = leading_name(rest_.substr(closes ? 2 : 1));
    const bool is_tag =
        (!name.empty() && is_ascii_letter(name[0])) || rest_.starts_with("<!") || rest_.starts_with("<?");
    if (!is_tag || !take_tag()) return false;
    if (find_name(kFormattingTags, name) == nullptr) out_ += ' ';
    if (const std::string_view* hidden = closes ? nullptr : find_name(kHiddenElements, name))
      take_content(*hidden);
    return true;
  }

  /// Once a tag has had no end, as in `a<b`, the rest is text. That keeps the time linear.
  bool take_tag() {
    for (size_t at = 0; has_tags_ && (at = rest_.find_first_of(">=", at)) != std::string_view::npos;) {
      if (rest_[at] == '>') return !take(at + 1).empty();
      at = rest_.find_first_not_of(" \t\r\n", at + 1);
      if (at < rest_.size() && (rest_[at] == '"' || rest_[at] == '\'')) at = rest_.find(rest_[at], at + 1);
    }
    has_tags_ = false;
    return false;
  }

  /// Up to the end tag.
  void take_content(std::string_view name) {
    size_t at = rest_.find("</");
    while (at != std::string_view::npos && !is_lower_case_of(name, rest_.substr(at + 2, name.size())))
      at = rest_.find("</", at + 2);
    take(at);
  }

  std::string_view rest_;
  std::string& out_;
  bool has_tags_ = true;
};

}  // namespace

std::string_view html_text(std::string_view html, std::string& scratch) {
  if (html.find_first_of("<&") == std::string_view::npos) return html;
  scratch.clear();
  HtmlReader(html, scratch).read();
  return scratch;
}

}  // namespace xylem::indexfmt
