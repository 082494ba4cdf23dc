#include "pipeline/source/records/record_rules.h"

#include <algorithm>
#include <cassert>

#include "formats/config/config.h"
#include "pipeline/source/parsing/not_found.h"

namespace xylem::pipeline {
namespace {

[[noreturn]] void refuse(const std::string& problem) {
  throw formats::InputError(formats::InputError::Kind::usage, {}, problem);
}

std::optional<std::string> if_given(const std::string& setting) {
  return setting.empty() ? std::nullopt : std::optional(setting);
}

bool spells_out(const PathPattern::Step& step, std::string_view name) {
  return step.name != "*" && step.takes_name(name);
}

}  // namespace

RecordRules::RecordRules(const SourceOptions& options)
    : key_text_(options.key),
      deletions_(PathPattern::alternatives(options.deletion)),
      version_attribute_(PathPattern(options.key_version).attribute()),
      template_(options.name_template.empty() ? "{key}" : options.name_template) {
  formats::validate({.record = options.record,
                     .key = if_given(options.key),
                     .key_version = if_given(options.key_version),
                     .name = template_,
                     .deletion = if_given(options.deletion)});
  for (const std::string& text : options.record) records_.emplace_back(text == "*" ? "/*/*" : text);
  for (const PathPattern& path : PathPattern::alternatives(key_text_)) key_.push_back(path.from_root());
  if (key_.empty() && !deletions_.empty()) refuse("`delete` removes records by their key; give --key too");
  if (!key_.empty() && records_.empty()) refuse("a key names records; give --record too");
}

bool RecordRules::is_record(const PathPattern& pattern, std::string_view name) const {
  const auto lists_deletions = [&](const PathPattern& deletion) {
    const std::vector<PathPattern::Step>& steps = deletion.steps();
    for (size_t i = deletion.is_anchored() ? 1 : 0; i + 1 < steps.size(); ++i) {
      if (spells_out(steps[i], name) && !deletion.has_predicates()) return true;
    }
    return false;
  };
  return pattern.steps().back().name != "*" || std::ranges::none_of(deletions_, lists_deletions) ||
         std::ranges::any_of(records_,
                             [&](const auto& other) { return spells_out(other.steps().back(), name); });
}

bool RecordRules::may_be_record(std::span<const std::string> path) const {
  assert(!path.empty());
  return std::ranges::any_of(records_, [&](const PathPattern& pattern) {
    const auto fits = [&](size_t step, size_t level) {
      return pattern.steps()[step].takes_name(path[level - 1]);
    };
    return pattern.leads_to(path.size(), fits) && is_record(pattern, path.back());
  });
}

bool RecordRules::mentions(std::string_view name) const {
  const auto is_name = [&](const PathPattern::Step& step) { return spells_out(step, name); };
  // A deletion with a predicate may lie inside a record, where nothing can begin anew.
  const auto lists = [&](const PathPattern& deletion) {
    return !deletion.has_predicates() && std::ranges::any_of(deletion.steps(), is_name);
  };
  return std::ranges::any_of(deletions_, lists) ||
         std::ranges::any_of(records_,
                             [&](const PathPattern& record) { return is_name(record.steps().back()); });
}

std::string RecordRules::name(std::string_view key, std::string_view element, std::string_view file) const {
  std::string result;
  std::string_view rest = template_;
  for (size_t open = 0; (open = rest.find('{')) != kNone;) {
    result += rest.substr(0, open);
    rest.remove_prefix(open);
    const std::string_view field = rest.substr(0, rest.find('}') + 1);
    assert(field == "{key}" || field == "{element}" || field == "{file}");
    result += field == "{key}" ? key : field == "{element}" ? element : file;
    rest.remove_prefix(field.size());
  }
  return result.append(rest);
}

}  // namespace xylem::pipeline
