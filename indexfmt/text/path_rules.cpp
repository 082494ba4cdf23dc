#include "indexfmt/text/path_rules.h"

#include <algorithm>

#include "indexfmt/text/markup.h"

namespace xylem::indexfmt {

PathRules::PathRules(const TextSettings& settings, const PathSummary& summary)
    : summary_(summary),
      inline_(settings.inline_elements.begin(), settings.inline_elements.end()),
      skip_(settings.skip.begin(), settings.skip.end()),
      exact_(settings.exact.begin(), settings.exact.end()),
      text_attributes_(settings.text_attributes.begin(), settings.text_attributes.end()),
      html_(settings.html.begin(), settings.html.end()),
      note_marks_(settings.note_marks.begin(), settings.note_marks.end()),
      has_absent_elements_(settings.format_version > 1),
      traits_(1) {
  for (const std::string_view text : settings.join) {
    const PathPattern whole(text);
    if (!whole.steps().empty())
      join_.push_back({PathPattern(text.substr(0, text.find('['))), whole.steps().back().predicates});
  }
}

bool PathRules::joins(PathId path, std::string_view start_tag) const {
  const auto passes = [&](const PathPattern::Predicate& test) {
    std::string scratch;
    for (AttributeScanner scanner(start_tag); scanner.next();) {
      if (scanner.name() == test.attribute)
        return !test.value || decode_attribute(scanner.raw_value(), scratch) == *test.value;
    }
    return false;
  };
  return std::ranges::any_of(join_, [&](const JoinRule& rule) {
    return rule.pattern.matches(summary_, path) && std::ranges::all_of(rule.tests, passes);
  });
}

void PathRules::extend() {
  while (traits_.size() < summary_.size()) {
    const PathId path{static_cast<uint32_t>(traits_.size())};
    const auto listed = [&](const Patterns& patterns) {
      return std::ranges::any_of(patterns,
                                 [&](const PathPattern& pattern) { return pattern.matches(summary_, path); });
    };
    const PathTraits above = traits_[raw(summary_.parent(path))];
    const auto is_join = [&](const JoinRule& rule) { return rule.pattern.matches(summary_, path); };
    const bool is_in_text = summary_.depth(path) > 1 && !above.skip;
    PathTraits& traits =
        traits_.emplace_back(PathTraits{above.skip || listed(skip_), above.exact || listed(exact_)});
    if (traits.skip) {
      traits.is_absent = above.is_absent || (has_absent_elements_ && is_in_text && listed(inline_));
      continue;
    }
    traits.is_inline = is_in_text && listed(inline_);
    traits.is_text = listed(text_attributes_);
    traits.is_html = listed(html_);
    traits.may_join = is_in_text && std::ranges::any_of(join_, is_join);
    traits.is_note_mark = traits.is_inline && (above.is_note_mark || listed(note_marks_));
  }
}

std::vector<double> path_weights(const Weights& weights, const PathSummary& summary,
                                 std::vector<double> known) {
  std::vector<PathPattern> patterns;
  patterns.reserve(weights.size());
  for (const auto& [pattern, weight] : weights) patterns.emplace_back(pattern);
  std::vector<double> result = std::move(known);
  const auto first_new = static_cast<uint32_t>(std::max<size_t>(result.size(), 1));
  result.resize(summary.size(), 1.0);
  for (uint32_t i = first_new; i < summary.size() && !patterns.empty(); ++i) {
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
