#include "pipeline/source/records/record_rules.h"

#include <fmt/core.h>

#include <algorithm>

#include "formats/xml/names.h"
#include "pipeline/source/parsing/not_found.h"

namespace xylem::pipeline {
namespace {

[[noreturn]] void refuse(const std::string& problem) {
  throw formats::InputError(formats::InputError::Kind::usage, {}, problem);
}

}  // namespace

PathPattern PathPattern::parse(std::string_view text, std::string_view setting) {
  PathPattern pattern;
  std::string_view rest = formats::trim_space(text);
  if (rest.starts_with("//") || rest.starts_with("./")) {
    rest.remove_prefix(2);
  } else if (rest.starts_with('/')) {
    rest.remove_prefix(1);
    pattern.is_rooted = true;
  }
  for (bool is_last = false; !is_last;) {
    std::string_view step = rest.substr(0, rest.find('/'));
    is_last = step.size() == rest.size();
    rest.remove_prefix(step.size() + (is_last ? 0 : 1));
    const bool is_attribute = is_last && step.starts_with('@');
    if (is_attribute) step.remove_prefix(1);
    if (!formats::is_xml_name(step) && (is_attribute || step != "*")) {
      refuse(fmt::format("the {} '{}' is not a path of names; write it like a, a/b or a/@c", setting, text));
    }
    (is_attribute ? pattern.attribute : pattern.steps.emplace_back()) = step;
  }
  return pattern;
}

bool PathPattern::matches(std::span<const std::string> path) const {
  if (is_rooted ? path.size() != steps.size() : path.size() < steps.size()) return false;
  path = path.last(steps.size());
  for (size_t step = steps.size(); step-- > 0;) {
    if (!matches_step(step, path[step])) return false;
  }
  return true;
}

RecordRules::RecordRules(const SourceOptions& options)
    : key_text_(options.key), template_(options.name_template.empty() ? "{key}" : options.name_template) {
  for (const std::string& text : options.record) {
    records_.push_back(PathPattern::parse(text == "*" ? "/*/*" : text, "record"));
    if (!records_.back().attribute.empty()) refuse(fmt::format("the record '{}' must be an element", text));
  }
  if (key_text_.empty()) {
    if (!options.deletion.empty()) refuse("`delete` removes records by their key; give --key too");
    return;
  }
  if (records_.empty()) refuse("a key names records; give --record too");
  for (size_t start = 0; start <= key_text_.size();) {
    const std::string_view path =
        std::string_view(key_text_).substr(start, key_text_.find('|', start) - start);
    key_.push_back(PathPattern::parse(path, "key"));
    if (formats::trim_space(path).starts_with('/')) {
      refuse(
          fmt::format("the key '{}' must be a path from the record; leave out the first slash", key_text_));
    }
    start += path.size() + 1;
  }
  if (!options.deletion.empty()) {
    deletion_ = PathPattern::parse(options.deletion, "`delete` pattern");
    if (deletion_.steps.empty()) deletion_.steps.emplace_back("*");
  }
  if (name("a", "", "") == name("b", "", ""))
    refuse(fmt::format("the name '{}' must hold {{key}}", template_));
}

bool RecordRules::is_record(std::span<const std::string> path) const {
  // What lists the deletions is no record, unless a pattern says so by name.
  const bool lists_deletions = deletion_.steps.size() > 1 &&
                               std::find(deletion_.steps.begin() + (deletion_.is_rooted ? 1 : 0),
                                         deletion_.steps.end() - 1, path.back()) != deletion_.steps.end() - 1;
  return std::ranges::any_of(records_, [&](const PathPattern& pattern) {
    return pattern.matches(path) && !(lists_deletions && pattern.steps.back() == "*");
  });
}

bool RecordRules::mentions(std::string_view name) const {
  return std::ranges::find(deletion_.steps, name) != deletion_.steps.end() ||
         std::ranges::any_of(records_,
                             [&](const PathPattern& pattern) { return pattern.steps.back() == name; });
}

std::string RecordRules::name(std::string_view key, std::string_view element, std::string_view file) const {
  std::string result;
  std::string_view rest = template_;
  for (size_t open = 0; (open = rest.find('{')) != kNone;) {
    result += rest.substr(0, open);
    rest.remove_prefix(open);
    const std::string_view field = rest.substr(0, rest.find('}') + 1);
    if (field != "{key}" && field != "{element}" && field != "{file}") {
      refuse(
          fmt::format("the name '{}' has an unknown field; use {{key}}, {{element}} or {{file}}", template_));
    }
    result += field == "{key}" ? key : field == "{element}" ? element : file;
    rest.remove_prefix(field.size());
  }
  return result.append(rest);
}

}  // namespace xylem::pipeline
