#include "formats/config/syntax.h"

#include "formats/xml/names.h"

namespace xylem::formats {
namespace {

enum class Ending { invalid, element, attribute };

/// The patterns that cut out records are held against the XML as it is read, and so may have `*` for a name,
/// and predicates. Those that govern words are held against paths, and may not.
enum class Steps { names, conditions };

constexpr std::string_view kPredicateForms =
    "; a step may have predicates of the forms [1], [@a] and [@a='v']";

/// Reads `a/b[@c='v']/@d` from the front of a text.
class PathChecker {
 public:
  PathChecker(std::string_view text, Steps steps) : rest_(text), steps_(steps) {}

  /// What the path leads to. One that `may_be_anchored` may begin with a slash.
  Ending path(bool may_be_anchored) {
    if (may_be_anchored) take("/");
    do {
      if (take("@")) return name() ? Ending::attribute : Ending::invalid;
      if (!step()) return Ending::invalid;
    } while (take("/"));
    return Ending::element;
  }

  /// Whether all the rest is paths with `|` between them.
  bool alternatives(bool may_be_anchored) {
    do {
      skip_blanks();
      if (path(may_be_anchored) == Ending::invalid) return false;
      skip_blanks();
    } while (take("|"));
    return is_done();
  }

  bool is_done() const { return rest_.empty(); }

 private:
  bool take(std::string_view text) {
    const bool is_there = rest_.starts_with(text);
    if (is_there) rest_.remove_prefix(text.size());
    return is_there;
  }

  std::string_view take_up_to(size_t end) {
    const std::string_view taken = rest_.substr(0, end);
    rest_.remove_prefix(taken.size());
    return taken;
  }

  void skip_blanks() { take_up_to(rest_.find_first_not_of(" \t\r\n")); }
  bool name() { return is_xml_name(take_up_to(rest_.find_first_of("/[]=| \t\r\n"))); }

  bool step() {
    const bool has_conditions = steps_ == Steps::conditions;
    const bool is_any_name = !take("*:") && has_conditions && take("*");
    if (!is_any_name && !name()) return false;
    while (has_conditions && take("[")) {
      skip_blanks();
      if (!(take("@") ? attribute_test() : position())) return false;
      skip_blanks();
      if (!take("]")) return false;
    }
    return true;
  }

  bool position() {
    constexpr size_t kMostDigits = 18;
    const std::string_view digits = take_up_to(rest_.find_first_not_of("0123456789"));
    return !digits.empty() && digits[0] != '0' && digits.size() <= kMostDigits;
  }

  bool attribute_test() {
    if (!name()) return false;
    skip_blanks();
    if (!take("=")) return true;
    skip_blanks();
    const std::string_view quote = take_up_to(1);
    take_up_to(rest_.find(quote));
    return (quote == "'" || quote == "\"") && take(quote);
  }

  std::string_view rest_;
  Steps steps_;
};

Ending ending_of_pattern(std::string_view pattern, Steps steps = Steps::names) {
  PathChecker checker(pattern, steps);
  const Ending ending = checker.path(true);
  return checker.is_done() ? ending : Ending::invalid;
}

/// `fault`, and what predicates look like if `text` tries one.
std::string with_predicate_forms(std::string fault, std::string_view text) {
  return text.find('[') == std::string_view::npos ? fault : fault.append(kPredicateForms);
}

constexpr std::string_view kNoPattern =
    "is not a pattern; write a name (title), the end of a path (author/name) or a path from the root "
    "(/book/title)";

}  // namespace

std::string check_not_empty(std::string_view value) { return value.empty() ? "is empty; leave it out" : ""; }

std::string check_element_pattern(std::string_view pattern) {
  if (ending_of_pattern(pattern) == Ending::element) return {};
  const bool has_predicate = pattern.find('[') != std::string_view::npos;
  return std::string(kNoPattern) + (has_predicate ? "; only record, key and delete take predicates" : "");
}

std::string check_record_pattern(std::string_view pattern) {
  if (ending_of_pattern(pattern, Steps::conditions) == Ending::element) return {};
  return with_predicate_forms(std::string(kNoPattern), pattern);
}

std::string check_attribute_pattern(std::string_view pattern) {
  if (ending_of_pattern(pattern) == Ending::attribute) return {};
  return "does not name an attribute; write it as element/@attribute";
}

std::string check_attribute_name(std::string_view name) {
  return name.starts_with('@') && is_xml_name(name.substr(1)) ? ""
                                                              : "is not an attribute; write it as @Version";
}

std::string check_join_pattern(std::string_view pattern) {
  const std::string_view path = pattern.substr(0, pattern.find('['));
  const std::string_view test = pattern.substr(path.size());
  const bool is_one_test = test.starts_with("[@") && test.find(']') == test.size() - 1;
  if (check_element_pattern(path).empty() && check_record_pattern(pattern).empty() &&
      (test.empty() || is_one_test))
    return {};
  return "is not a pattern that ends in at most one test of an attribute; write lb or lb[@break='no']";
}

std::string check_value_pattern(std::string_view pattern) {
  return ending_of_pattern(pattern) == Ending::attribute ? "" : check_element_pattern(pattern);
}

std::string check_key_path(std::string_view path) {
  if (PathChecker(path, Steps::conditions).alternatives(false)) return {};
  return with_predicate_forms("is not a child path; write it from the record, as id, meta/id or @id", path);
}

std::string check_deletion_pattern(std::string_view pattern) {
  if (PathChecker(pattern, Steps::conditions).alternatives(true)) return {};
  return with_predicate_forms("is not a pattern; write the path of a key to remove, as gone/id or gone/@id",
                              pattern);
}

std::string check_name_template(std::string_view name) {
  if (name.find("{key}") == std::string_view::npos)
    return "would give many records one name; put {key} in it";
  for (size_t at = name.find_first_of("{}"); at != std::string_view::npos;
       at = name.find_first_of("{}", at)) {
    const size_t close = name.find('}', at);
    const std::string_view field = close == std::string_view::npos ? "" : name.substr(at, close + 1 - at);
    if (field != "{key}" && field != "{element}" && field != "{file}") {
      return "has an unknown field; the valid ones are {key}, {element} and {file}";
    }
    at += field.size();
  }
  return {};
}

}  // namespace xylem::formats
