#include "reader/xpath/regex/dialect.h"

#include <fmt/core.h>

#include <vector>

#include "indexfmt/text/markup.h"
#include "indexfmt/text/utf8.h"
#include "reader/xpath/regex/character_set.h"
#include "xylem/error.h"

namespace xylem::reader::xpath {
namespace {

/// An escape of two bytes may become thousands. RE2 could not compile more than this.
constexpr size_t kLongestTranslation = 4 << 20;

/// Each takes up to a few milliseconds.
constexpr size_t kMostSubtractions = 100;

/// RE2 has these escapes for ASCII only.
std::string_view categories_of_escape(char letter) {
  switch (letter) {
    case 'd': return R"(\p{Nd})";
    case 'D': return R"(\P{Nd})";
    case 'w': return R"(\pL\pM\pN\pS)";
    case 'W': return R"(\pP\pZ\pC)";
    default: return {};
  }
}

class Translator {
 public:
  Translator(std::string_view pattern, std::string_view flags)
      : rest_(pattern),
        drops_space_(flags.find('x') != std::string_view::npos),
        ignores_case_(flags.find('i') != std::string_view::npos) {}

  std::string whole() {
    while (!rest_.empty()) {
      refuse_what_backtracks();
      if (rest_.starts_with("\\Q")) {
        out_ += take_through("\\E");
      } else if (rest_[0] == '\\') {
        escape(false);
      } else if (rest_[0] == '[') {
        character_class();
      } else if (const char c = take(1)[0]; !drops_space_ || !indexfmt::is_xml_space(c)) {
        out_ += c;
      }
    }
    return std::move(out_);
  }

 private:
  std::string_view take(size_t bytes) {
    const std::string_view taken = rest_.substr(0, bytes);
    rest_.remove_prefix(taken.size());
    return taken;
  }

  std::string_view take_through(std::string_view end) {
    return take(std::min(rest_.find(end), rest_.size()) + end.size());
  }

  bool accept(std::string_view text) { return rest_.starts_with(text) && !take(text.size()).empty(); }

  void refuse_what_backtracks() const {
    const auto is_between = [&](size_t at, char low, char high) {
      return at < rest_.size() && rest_[at] >= low && rest_[at] <= high;
    };
    // To RE2, two digits are a character in octal.
    if (rest_[0] == '\\' && is_between(1, '1', '9') && !is_between(2, '0', '7'))
      refuse_pattern(
          fmt::format("a back-reference, {}, is not supported; compare the parts that replace() gives",
                      rest_.substr(0, 2)));
    for (const std::string_view opening : {"(?=", "(?!", "(?<=", "(?<!"}) {
      if (rest_.starts_with(opening))
        refuse_pattern(fmt::format("look-around, {}, is not supported; call matches() twice", opening));
    }
  }

  /// Takes an escape that stands for many characters, if one comes next.
  std::optional<CharacterSet> class_escape() {
    if (rest_.size() < 2 || rest_[0] != '\\') return std::nullopt;
    if (std::optional<CharacterSet> set = characters_of_escape(rest_[1])) {
      take(2);
      return set;
    }
    if (!rest_.starts_with("\\p{") && !rest_.starts_with("\\P{")) return std::nullopt;
    const std::string_view spelling = take_through("}");
    const std::optional<CharacterSet> set = characters_with_property(spelling.substr(3, spelling.size() - 4));
    if (!set || !spelling.ends_with('}'))
      refuse_pattern(fmt::format("{} is no category or block of Unicode", spelling));
    return spelling[1] == 'P' ? all_characters_but(*set) : *set;
  }

  void escape(bool in_class) {
    const char letter = rest_.size() > 1 ? rest_[1] : '\0';
    const bool is_property = letter == 'p' || letter == 'P';
    std::string members(categories_of_escape(letter));
    if (!members.empty()) {
      take(2);
    } else if (std::string_view("iIcC").find(letter) != std::string_view::npos ||
               (is_property && (rest_.substr(2).starts_with("{Is") || rest_.substr(2).starts_with("{Cn}")))) {
      members = spelled_for_re2(*class_escape());
    } else {
      out_ += take(2);
      return;
    }
    append(in_class ? members : '[' + members + ']');
  }

  void append(std::string_view text) {
    out_ += text;
    if (out_.size() > kLongestTranslation) refuse_pattern("it is too large; shorten it");
  }

  void character_class() {
    const std::string_view from = rest_;
    const size_t written = out_.size();
    out_ += take(rest_.starts_with("[^") ? 2 : 1);
    if (accept("]")) out_ += ']';
    while (!rest_.empty() && rest_[0] != ']') {
      if (rest_.starts_with("-[")) {
        rest_ = from;
        out_.resize(written);
        const CharacterSet set = difference();
        return append(set.empty() ? R"([^\x00-\x{10FFFF}])" : '[' + spelled_for_re2(set) + ']');
      }
      if (rest_[0] == '\\') {
        escape(true);
      } else {
        const bool is_posix_class =
            rest_.starts_with("[:") && rest_.substr(0, 11).find(":]") != std::string_view::npos;
        out_ += is_posix_class ? take_through(":]") : take(1);
      }
    }
  }

  /// `[a-z-[aeiou-[e]]]`
  CharacterSet difference() {
    std::vector<CharacterSet> groups;
    do {
      if (++subtractions_ > kMostSubtractions) refuse_pattern("it subtracts too many classes; shorten it");
      take(1);
      groups.push_back(group());
    } while (accept("-"));
    CharacterSet set;
    for (; !groups.empty(); groups.pop_back()) {
      if (!accept("]"))
        refuse_pattern("a subtracted class must be the last part of its class, as in [a-z-[aeiou]]");
      set = groups.back() - set;
    }
    return set;
  }

  /// The members of a class, up to its end or to what is subtracted.
  CharacterSet group() {
    const bool is_negated = accept("^");
    CharacterSet set;
    while (!rest_.starts_with(']') && !rest_.starts_with("-[")) {
      if (const std::optional<CharacterSet> many = class_escape()) {
        set += *many;
        continue;
      }
      const int32_t low = member();
      const bool is_range =
          !rest_.starts_with("-[") && !rest_.starts_with("-]") && !rest_.starts_with("--[") && accept("-");
      const int32_t high = is_range ? member() : low;
      if (high < low) refuse_pattern("a range of characters ends before it begins");
      set += characters_between(low, high);
    }
    if (ignores_case_) set = in_either_case(set);
    return is_negated ? all_characters_but(set) : set;
  }

  int32_t member() {
    const bool is_escaped = accept("\\");
    if (rest_.empty()) refuse_pattern("a class has no closing ]");
    size_t length = 0;
    const int32_t c = indexfmt::next_character(rest_, length);
    const std::string_view spelling = take(length);
    if (c < 0) refuse_pattern("it is not UTF-8");
    if (!is_escaped || std::string_view(R"(\|.?*+(){}-[]^$)").find(spelling) != std::string_view::npos)
      return c;
    if (c == 'n' || c == 'r' || c == 't') return c == 'n' ? '\n' : (c == 'r' ? '\r' : '\t');
    refuse_pattern(
        fmt::format("\\{} cannot stand in a subtraction of classes; write the character itself", spelling));
  }

  std::string_view rest_;
  bool drops_space_;
  bool ignores_case_;
  size_t subtractions_ = 0;
  std::string out_;
};

}  // namespace

std::string to_re2(std::string_view pattern, std::string_view flags) {
  return Translator(pattern, flags).whole();
}

void refuse_pattern(std::string_view why) {
  throw Error(ErrorCode::syntax, fmt::format("in the regular expression, {} [FORX0002]", why));
}

}  // namespace xylem::reader::xpath
