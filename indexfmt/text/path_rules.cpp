#include "indexfmt/text/path_rules.h"

#include <algorithm>

namespace xylem::indexfmt {

PathRules::PathRules(const TextSettings& settings, const PathSummary& summary)
    : summary_(summary),
      inline_(settings.inline_elements.begin(), settings.inline_elements.end()),
      skip_(settings.skip.begin(), settings.skip.end()),
      exact_(settings.exact.begin(), settings.exact.end()),
      text_attributes_(settings.text_attributes.begin(), settings.text_attributes.end()),
      traits_(1) {}

void PathRules::extend() {
  while (traits_.size() < summary_.size()) {
    const PathId path{static_cast<uint32_t>(traits_.size())};
    const auto listed = [&](const Patterns& patterns) {
      return std::ranges::any_of(patterns,
                                 [&](const PathPattern& pattern) { return pattern.matches(summary_, path); });
    };
    const PathTraits above = traits_[raw(summary_.parent(path))];
    const bool skip = above.skip || listed(skip_);
    const bool below_root = summary_.depth(path) > 1;
    traits_.push_back({skip, above.exact || listed(exact_), !skip && below_root && listed(inline_),
                       !skip && listed(text_attributes_)});
  }
}

std::vector<double> path_weights(const Weights& weights, const PathSummary& summary) {
  std::vector<PathPattern> patterns;
  patterns.reserve(weights.size());
  for (const auto& [pattern, weight] : weights) patterns.emplace_back(pattern);
  std::vector<double> result(summary.size(), 1.0);
  for (uint32_t i = 1; i < summary.size() && !patterns.empty(); ++i) {
    result[i] = result[raw(summary.parent(PathId{i}))];
    size_t best = 0;
    for (size_t p = 0; p < patterns.size(); ++p) {
      if (patterns[p].specificity() < best || !patterns[p].matches(summary, PathId{i})) continue;
      best = patterns[p].specificity();
      result[i] = weights[p].second;
    }
  }
  return result;
}

}  // namespace xylem::indexfmt
