// Gives label steps to an element's new children, and retires the steps of those that go.
//
// A label must never come to mean another element. So the catalog keeps, for each parent, the ranges of steps
// that its deleted children had, and a new step is chosen between two neighbours that may be living children
// or such ranges. The steps below a deleted child need no record, as their labels begin with its own.
#pragma once

#include <map>
#include <optional>

#include "pipeline/edit/revision.h"

namespace xylem::pipeline {

class ChildSteps {
 public:
  /// `parent` is an element of the revision's view; or kNoToken for the root of a document that is removed.
  ChildSteps(Revision& revision, TokenIndex parent);

  /// For a parent that need not be stored. Only the two methods on steps may be used to choose a place.
  ChildSteps(Revision& revision, indexfmt::Label parent);

  /// REQUIRES: no child that stays has a step in the range.
  void retire_steps(indexfmt::RetiredSteps range);

  /// The steps given next lie between those of two living children, either of which may be missing.
  void go_between(std::optional<indexfmt::Step> previous, std::optional<indexfmt::Step> next);

  /// Retires the elements in `children`, which may be empty. The steps given next lie in its place.
  /// REQUIRES: both ends of `children` lie between the parent's children.
  void retire(TokenRange children);
  void retire_all();

  /// Each gives a step after the one given before. They differ in which side of the place's retired steps
  /// they take: next to the child that follows, or next to the one before.
  indexfmt::Step before_next();
  indexfmt::Step after_previous();

 private:
  void remember(indexfmt::RetiredSteps range);

  Revision& revision_;
  TokenIndex parent_ = kNoToken;
  indexfmt::Label label_;
  std::map<indexfmt::Step, indexfmt::Step> retired_;  // from a range's last step to its first; none overlap
  // The living neighbours of the next step.
  std::optional<indexfmt::Step> previous_;
  std::optional<indexfmt::Step> next_;
};

}  // namespace xylem::pipeline
