#include "indexfmt/text/path_pattern.h"

#include <algorithm>
#include <charconv>

#include "indexfmt/text/markup.h"

namespace xylem::indexfmt {
namespace {

/// Cuts off what stands before the first `delimiter` outside quotes, and drops the delimiter.
std::string_view take_until(std::string_view& text, char delimiter) {
  size_t size = 0;
  for (char quote = 0; size < text.size() && (quote != 0 || text[size] != delimiter); ++size) {
    if (text[size] == quote) {
      quote = 0;
    } else if (quote == 0 && (text[size] == '\'' || text[size] == '"')) {
      quote = text[size];
    }
  }
  const std::string_view taken = text.substr(0, size);
  text.remove_prefix(std::min(size + 1, text.size()));
  return taken;
}

PathPattern::Predicate parse_predicate(std::string_view text) {
  PathPattern::Predicate predicate;
  if (!text.starts_with('@')) {
    std::from_chars(text.data(), text.data() + text.size(), predicate.position);
    return predicate;
  }
  predicate.attribute = trim_space(take_until(text, '=').substr(1));
  const std::string_view quoted = trim_space(text);
  if (quoted.size() >= 2) predicate.value = quoted.substr(1, quoted.size() - 2);
  return predicate;
}

PathPattern::Step parse_step(std::string_view text) {
  PathPattern::Step step{std::string(take_until(text, '['))};
  for (; !text.empty(); take_until(text, '['))
    step.predicates.push_back(parse_predicate(trim_space(take_until(text, ']'))));
  return step;
}

}  // namespace

bool PathPattern::Step::takes_name(std::string_view written) const {
  if (!name.starts_with('*')) return name == written;
  return name.size() == 1 || (name[1] == ':' && std::string_view(name).substr(2) == local_part_of(written));
}

PathPattern::PathPattern(std::string_view text)
    : anchored_(text.starts_with('/') && !text.starts_with("//")) {
  while (!text.empty()) {
    const std::string_view step = take_until(text, '/');
    if (text.empty() && step.size() > 1 && step[0] == '@') {
      attribute_.name = step.substr(1);
    } else if (!step.empty()) {
      steps_.push_back(parse_step(step));
    }
  }
}

std::vector<PathPattern> PathPattern::alternatives(std::string_view text) {
  std::vector<PathPattern> patterns;
  while (!text.empty()) patterns.emplace_back(trim_space(take_until(text, '|')));
  return patterns;
}

PathPattern PathPattern::from_root() const {
  PathPattern pattern = *this;
  pattern.anchored_ = true;
  pattern.steps_.insert(pattern.steps_.begin(), Step{"*"});
  return pattern;
}

bool PathPattern::has_predicates() const {
  return std::ranges::any_of(steps_, [](const Step& step) { return !step.predicates.empty(); });
}

bool PathPattern::matches(const PathSummary& summary, PathId path) const {
  if (path == PathId::document || summary.type(path).is_attribute == attribute().empty()) return false;
  if (!attribute().empty()) {
    if (!attribute_.takes_name(summary.name(path))) return false;
    path = summary.parent(path);
  } else if (steps_.empty()) {
    return false;
  }
  return leads_to(summary.depth(path), [&](size_t step, size_t /*level*/) {
    const bool fits = steps_[step].predicates.empty() && steps_[step].takes_name(summary.name(path));
    path = summary.parent(path);
    return fits;
  });
}

}  // namespace xylem::indexfmt
