#include "pipeline/source/records/pattern_tracker.h"

#include <algorithm>
#include <cassert>

#include "indexfmt/text/markup.h"

namespace xylem::pipeline {

std::optional<std::string_view> attribute_of(std::string_view tag, std::string_view name,
                                             std::string& scratch) {
  for (indexfmt::AttributeScanner attribute(tag); attribute.next();) {
    if (attribute.name() == name) return indexfmt::decode_attribute(attribute.raw_value(), scratch);
  }
  return std::nullopt;
}

PatternTracker::PatternTracker(std::span<const PathPattern> patterns) : patterns_(patterns) {
  for (const PathPattern& pattern : patterns) {
    steps_ += pattern.steps().size();
    for (const PathPattern::Step& step : pattern.steps()) predicates_ += step.predicates.size();
    deepest_ = std::max(deepest_, pattern.is_anchored() ? pattern.steps().size() : SIZE_MAX);
  }
  reset();
}

void PatternTracker::reset() { siblings_.assign(predicates_, 0); }

const PathPattern* PatternTracker::enter(size_t depth, std::string_view name, std::string_view tag) {
  if (depth > deepest_) return nullptr;
  assert(depth > 0 && fits_.size() >= (depth - 1) * steps_ && siblings_.size() >= depth * predicates_);
  fits_.resize(depth * steps_);
  siblings_.resize(depth * predicates_);
  siblings_.resize((depth + 1) * predicates_, 0);  // its children are counted afresh

  const PathPattern* found = nullptr;
  uint64_t* siblings = siblings_.data() + (depth - 1) * predicates_;
  size_t column = 0;
  for (const PathPattern& pattern : patterns_) {
    const size_t first = column;
    for (const PathPattern::Step& step : pattern.steps()) {
      fits_[(depth - 1) * steps_ + column++] = step.takes_name(name) && fits(step, tag, siblings) ? 1 : 0;
      siblings += step.predicates.size();
    }
    const auto noted = [&](size_t step, size_t level) {
      return fits_[(level - 1) * steps_ + first + step] != 0;
    };
    if (found == nullptr && pattern.leads_to(depth, noted) &&
        (pattern.attribute().empty() || attribute_of(tag, pattern.attribute(), scratch_))) {
      found = &pattern;
    }
  }
  return found;
}

// As in XPath, a position counts only the siblings that have passed the predicates before it.
bool PatternTracker::fits(const PathPattern::Step& step, std::string_view tag, uint64_t* siblings) {
  return std::ranges::all_of(step.predicates, [&](const PathPattern::Predicate& predicate) {
    const uint64_t position = ++*siblings++;
    if (predicate.position != 0) return position == predicate.position;
    const auto value = attribute_of(tag, predicate.attribute, scratch_);
    return value && (!predicate.value || *value == *predicate.value);
  });
}

}  // namespace xylem::pipeline
