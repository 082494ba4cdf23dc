#include "pipeline/edit/child_steps.h"

#include <algorithm>
#include <cassert>

#include "reader/view/siblings.h"

namespace xylem::pipeline {

using namespace indexfmt;

ChildSteps::ChildSteps(Revision& revision, TokenIndex parent) : revision_(revision), parent_(parent) {
  assert((parent == kNoToken) == (revision.view() == nullptr));
  if (parent != kNoToken) label_ = reader::label_of(*revision.view(), parent);
  std::vector<RetiredSteps> stored = reader::retired_steps(revision.corpus(), revision.id(), label_);
  std::ranges::sort(stored, {}, &RetiredSteps::first);
  for (RetiredSteps& range : stored) remember(std::move(range));
}

void ChildSteps::remember(RetiredSteps range) {
  const auto begin = std::ranges::lower_bound(retired_, range.first, {}, &RetiredSteps::last);
  const auto end = std::ranges::upper_bound(retired_, range.last, {}, &RetiredSteps::first);
  if (begin < end) range = {std::min(range.first, begin->first), std::max(range.last, std::prev(end)->last)};
  retired_.insert(retired_.erase(begin, std::max(begin, end)), std::move(range));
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
  const auto above =
      next_ ? std::ranges::lower_bound(retired_, *next_, {}, &RetiredSteps::last) : retired_.end();
  if (above != retired_.begin()) previous_ = std::max(previous_, std::optional(std::prev(above)->last));
  return *(previous_ = step_between(previous_, next_));
}

Step ChildSteps::after_previous() {
  const auto above =
      previous_ ? std::ranges::upper_bound(retired_, *previous_, {}, &RetiredSteps::first) : retired_.begin();
  const bool retired_is_nearer = above != retired_.end() && (!next_ || above->first < *next_);
  return *(previous_ = step_between(previous_, retired_is_nearer ? above->first : next_));
}

}  // namespace xylem::pipeline
