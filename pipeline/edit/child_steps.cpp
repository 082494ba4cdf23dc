#include "pipeline/edit/child_steps.h"

#include <algorithm>
#include <cassert>

#include "reader/view/siblings.h"

namespace xylem::pipeline {

using namespace indexfmt;

ChildSteps::ChildSteps(Revision& revision, TokenIndex parent)
    : ChildSteps(revision, parent != kNoToken ? reader::label_of(*revision.view(), parent) : Label()) {
  assert((parent == kNoToken) == (revision.view() == nullptr));
  parent_ = parent;
}

ChildSteps::ChildSteps(Revision& revision, Label parent) : revision_(revision), label_(std::move(parent)) {
  for (RetiredSteps& range : reader::retired_steps(revision.corpus(), revision.id(), label_))
    remember(std::move(range));
}

void ChildSteps::retire_steps(RetiredSteps range) {
  revision_.workspace().segments().builder().put(
      catalog_key::retired(revision_.id(), to_string(label_), range.last), encode(range));
  remember(std::move(range));
}

void ChildSteps::go_between(std::optional<Step> previous, std::optional<Step> next) {
  previous_ = std::move(previous);
  next_ = std::move(next);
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
  go_between(step_of(reader::element_before(view, children.begin)),
             step_of(reader::element_from(view, children.end)));
  if (const TokenIndex first = reader::element_from(view, children.begin); first < children.end)
    retire_steps({view.step(first), view.step(reader::element_before(view, children.end))});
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
