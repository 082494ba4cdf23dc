#include "pipeline/edit/child_steps.h"

#include <algorithm>
#include <cassert>

#include "reader/view/siblings.h"

namespace xylem::pipeline {

using namespace indexfmt;

ChildSteps::ChildSteps(Revision& revision, TokenIndex parent) : revision_(revision), parent_(parent) {
  assert((parent == kNoToken) == (revision.view() == nullptr));
  if (parent != kNoToken) label_ = reader::label_of(*revision.view(), parent);
  for (RetiredSteps& range : reader::retired_steps(revision.corpus(), revision.id(), label_))
    remember(std::move(range));
}

void ChildSteps::remember(RetiredSteps range) {
  auto other = retired_.lower_bound(range.first);
  for (; other != retired_.end() && other->second <= range.last; other = retired_.erase(other))
    range = {std::min(range.first, other->second), std::max(range.last, other->first)};
  retired_.emplace_hint(other, std::move(range.last), std::move(range.first));
}

void ChildSteps::retire(TokenRange children) {
  assert(parent_ < children.begin && children.begin <= children.end);
  DocumentView& view = *revision_.view();
  const auto step_of = [&](TokenIndex element) {
    return element == kNoToken ? std::nullopt : std::optional(view.step(element));
  };
  previous_ = step_of(reader::element_before(view, children.begin));
  next_ = step_of(reader::element_from(view, children.end));

  const TokenIndex first = reader::element_from(view, children.begin);
  if (first >= children.end) return;
  RetiredSteps range{view.step(first), view.step(reader::element_before(view, children.end))};
  revision_.workspace().segments().builder().put(
      catalog_key::retired(revision_.id(), to_string(label_), range.last), encode(range));
  remember(std::move(range));
}

void ChildSteps::retire_all() { retire({parent_ + 1, revision_.view()->end_of(parent_)}); }

Step ChildSteps::before_next() {
  const auto above = next_ ? retired_.lower_bound(*next_) : retired_.end();
  if (above != retired_.begin()) previous_ = std::max(previous_, std::optional(std::prev(above)->first));
  return *(previous_ = step_between(previous_, next_));
}

Step ChildSteps::after_previous() {
  const auto above = previous_ ? retired_.upper_bound(*previous_) : retired_.begin();
  const bool retired_is_nearer = above != retired_.end() && (!next_ || above->second < *next_);
  return *(previous_ = step_between(previous_, retired_is_nearer ? above->second : next_));
}

}  // namespace xylem::pipeline
