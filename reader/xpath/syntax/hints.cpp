#include "reader/xpath/syntax/hints.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "indexfmt/text/markup.h"
#include "reader/matching/edit_distance.h"
#include "reader/xpath/functions/strings.h"
#include "reader/xpath/planning/path_set.h"

namespace xylem::reader::xpath {

using namespace indexfmt;

namespace {

using Summaries = std::span<const PathSummary* const>;

constexpr size_t kMostHints = 5;

/// Longer names are compared by their beginnings.
constexpr size_t kComparedBytes = 64;

void collect_named_steps(const Expr& expr, std::vector<const LocationStep*>& out) {
  for (const Expr& operand : expr.operands) collect_named_steps(operand, out);
  for (const LocationStep& step : expr.steps) {
    if (step.test.kind == NodeTest::Kind::name && step.test.local && step.axis != Axis::namespace_)
      out.push_back(&step);
    for (const Expr& predicate : step.predicates) collect_named_steps(predicate, out);
  }
}

bool occurs(const PathSummary& summary, const LocationStep& step) {
  const PathSet paths = step.axis == Axis::attribute ? named_attributes(summary, step.test)
                                                     : named_elements(summary, step.test);
  return !paths.empty();
}

std::string hint_for(const LocationStep& step, Summaries summaries) {
  const bool of_attribute = step.axis == Axis::attribute;
  const NodeTest& test = step.test;
  std::string wanted, folded;
  lower_case(test.local->substr(0, kComparedBytes), wanted);
  std::string_view nearest, its_uri;
  std::pair<size_t, bool> least{SIZE_MAX, true};
  std::set<std::string_view> seen;
  for (const PathSummary* summary : summaries) {
    for (uint32_t i = 1; i < summary->size(); ++i) {
      const std::string_view name = summary->name(PathId{i});
      if (summary->type(PathId{i}).is_attribute != of_attribute || !seen.insert(name).second) continue;
      lower_case(local_part_of(name).substr(0, kComparedBytes), folded);
      const std::pair distance(edit_distance(wanted, folded), local_part_of(name) != *test.local);
      if (distance < least)
        std::tie(least, nearest, its_uri) = std::tuple(distance, name, summary->uri(PathId{i}));
    }
  }
  std::string hint = fmt::format("no {} is named '{}{}'", of_attribute ? "attribute" : "element",
                                 test.prefix.value_or("").empty() ? "" : *test.prefix + ':', *test.local);
  if (test.uri)
    hint += test.uri->empty() ? " outside a namespace" : fmt::format(" in the namespace {}", *test.uri);
  if (nearest.empty()) return hint;
  hint += fmt::format("; the nearest is '{}'", nearest);
  if (least.second) return hint;
  if (!its_uri.empty()) hint += fmt::format(" in {}", its_uri);
  return hint + fmt::format(", and *:{} matches any namespace", *test.local);
}

}  // namespace

std::vector<std::string> name_hints(const Query& query, Summaries summaries) {
  std::vector<const LocationStep*> steps;
  collect_named_steps(query.root, steps);
  std::vector<std::string> hints;
  size_t missing = 0;
  for (const LocationStep* step : steps) {
    if (std::ranges::any_of(summaries, [&](const PathSummary* summary) { return occurs(*summary, *step); }))
      continue;
    std::string hint = hint_for(*step, summaries);
    if (std::ranges::find(hints, hint) == hints.end()) hints.push_back(std::move(hint));
    if (++missing == kMostHints) break;
  }
  return hints;
}

}  // namespace xylem::reader::xpath
