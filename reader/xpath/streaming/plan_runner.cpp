#include "reader/xpath/streaming/plan_runner.h"

#include <algorithm>
#include <cassert>

namespace xylem::reader::xpath {

using namespace indexfmt;

namespace {

using Driver = PathPlan::Driver;

/// How far the context of a step is above its element.
Rise rise_of(Axis axis) {
  const bool or_self = axis == Axis::self || axis == Axis::descendant_or_self;
  const Level least = or_self ? 0 : 1;
  return {least, axis <= Axis::child ? least : Rise::kAny};
}

}  // namespace

PlanRunner::PlanRunner(const PathPlan& plan, Evaluator& evaluator)
    : plan_(plan), evaluator_(evaluator), ancestries_(plan.anchor + 1), nodes_(plan.anchor + 1) {
  if (plan.probe) {
    for (const Probe::Lookup& source : plan.probe->lookups)
      sources_.emplace_back(evaluator.corpus().store(), source.lists);
  }
  for (size_t i = plan.anchor + 1; i < plan.types.size(); ++i) {
    const LocationStep& step = plan.steps()[i - 1];
    const bool is_elements = plan.types[i].sort == NodeTypes::Sort::elements;
    if (is_elements && !step.is_positional() && step.axis != Axis::attribute &&
        step.axis != Axis::namespace_) {
      evaluator.narrow(step, plan.types[i].paths);
    }
  }
}

Ancestry& PlanRunner::ancestry(size_t step) {
  if (!ancestries_[step]) ancestries_[step].emplace(evaluator_.corpus().summary(), plan_.types[step].paths);
  return *ancestries_[step];
}

/// Visits the tokens in [begin, end) that hold a position, until `visit` returns false.
template <class Visit>
void PlanRunner::for_each_hit(DocumentView& view, Occurrences& source, TokenIndex begin, TokenIndex end,
                              Visit visit) {
  const Lane lane = source.lane();
  const auto offset = [&](TokenIndex token) {
    return lane == Lane::tokens ? token : view.offset(lane, token);
  };
  const uint64_t stop = offset(end);
  for (uint64_t at = source.next(view, offset(begin)); at < stop;) {
    const TokenIndex hit = lane == Lane::tokens ? at : view.token_holding(lane, at);
    if (!visit(hit)) return;
    at = source.next(view, std::max(at + 1, offset(hit + 1)));
  }
}

TokenIndex PlanRunner::cut_after(DocumentView& view, TokenIndex begin, uint64_t size) {
  const TokenIndex end = view.token_count();
  if (plan_.cuts == PathPlan::Cuts::nowhere) return end;
  TokenIndex first = plan_.driver == Driver::tape ? begin : end;
  for (Occurrences& source : sources_) {
    for_each_hit(view, source, begin, first, [&](TokenIndex hit) {
      first = hit;
      return false;
    });
  }
  if (end - first <= size) return end;
  TokenIndex last = first + size - 1;
  if (plan_.cuts == PathPlan::Cuts::anywhere) return last + 1;
  TokenIndex outermost = kNoToken;
  ancestry(plan_.anchor).for_each(view, last, {0, Rise::kAny}, [&](TokenIndex holder) {
    outermost = holder;
    return true;
  });
  return (outermost == kNoToken ? last : view.end_of(outermost)) + 1;
}

void PlanRunner::scan_tape(DocumentView& view, TokenIndex begin, TokenIndex end, Tokens& out) {
  const NodeTypes& types = plan_.types[plan_.anchor];
  if (types.sort == NodeTypes::Sort::elements) {
    for (TokenIndex i = begin; i < end; ++i) {
      if (const Token token = view.token(i); token.kind == TokenKind::start && types.paths.has(token.path))
        out.push_back(i);
    }
    return;
  }
  const StepWalker& test = evaluator_.walker(plan_.steps()[0]);
  for (TokenIndex i = std::max<TokenIndex>(begin, 1); i < end; ++i) {
    if (test.accepts(view, i)) out.push_back(i);
  }
}

void PlanRunner::find_candidates(DocumentView& view, TokenIndex begin, TokenIndex end, Tokens& out) {
  out.clear();
  if (plan_.driver == Driver::document) return out.push_back(0);
  if (plan_.driver == Driver::tape) return scan_tape(view, begin, end, out);
  for (size_t i = 0; i < sources_.size(); ++i) {
    TokenIndex previous = kNoToken;
    for_each_hit(view, sources_[i], begin, end, [&](TokenIndex hit) {
      if (plan_.driver == Driver::own_lists) {
        out.push_back(hit);
      } else {
        ancestry(plan_.anchor)
            .append_new(view, hit, std::exchange(previous, hit), plan_.probe->lookups[i].rise, out);
      }
      return true;
    });
  }
  normalize(out);
}

bool PlanRunner::passes(DocumentView& view, size_t step, TokenIndex node, TokenIndex begin) {
  const auto test = [&] {
    return std::ranges::all_of(plan_.steps()[step - 1].predicates, [&](const Expr& predicate) {
      return evaluator_.holds(predicate, {&view, {node}});
    });
  };
  if (node >= begin) return test();
  if (std::exchange(verdicts_view_serial_, view.serial()) != view.serial()) verdicts_.clear();
  const auto known = verdicts_.find({step, node});
  return known != verdicts_.end() ? known->second
                                  : verdicts_.emplace(std::pair(step, node), test()).first->second;
}

/// Keeps the nodes of a step whose context is among those of the step before.
void PlanRunner::keep_those_below(DocumentView& view, size_t step) {
  const Tokens& above = nodes_[step - 1];
  const Rise rise = rise_of(plan_.steps()[step - 1].axis);
  if (rise.most != Rise::kAny) {
    std::erase_if(nodes_[step], [&](TokenIndex node) {
      return !std::ranges::binary_search(above, rise.least == 0 ? node : view.parent(node));
    });
    return;
  }
  auto next = above.begin();
  TokenIndex covered = 0;
  std::erase_if(nodes_[step], [&](TokenIndex node) {
    for (; next != above.end() && *next + rise.least <= node; ++next) {
      if (*next >= covered) covered = view.end_of(*next);
    }
    return node >= covered;
  });
}

/// Goes up to the highest step with predicates, dropping the nodes that fail their own, and then down again,
/// dropping those that are left without a context.
void PlanRunner::verify(DocumentView& view, TokenIndex begin) {
  for (size_t step = plan_.anchor; step > 0; --step) {
    if (!plan_.steps()[step - 1].predicates.empty()) {
      std::erase_if(nodes_[step], [&](TokenIndex node) {
        try {
          return !passes(view, step, node, begin);
        } catch (const Error& error) {
          if (!is_of_values(error) || step == plan_.highest_check) throw;
          failures_[{step, node}] = std::current_exception();
          return false;
        }
      });
    }
    if (step == plan_.highest_check) break;
    Tokens& above = nodes_[step - 1];
    above.clear();
    TokenIndex previous = kNoToken;
    for (const TokenIndex node : nodes_[step]) {
      ancestry(step - 1).append_new(view, node, std::exchange(previous, node),
                                    rise_of(plan_.steps()[step - 1].axis), above);
    }
    normalize(above);
  }
  for (size_t step = plan_.highest_check + 1; step <= plan_.anchor; ++step) keep_those_below(view, step);
  for (const auto& [place, failure] : std::exchange(failures_, {})) {
    if (std::ranges::binary_search(nodes_[place.first], place.second)) std::rethrow_exception(failure);
  }
}

void PlanRunner::run(DocumentView& view, TokenIndex begin, TokenIndex end, NodeSet& out) {
  assert(begin <= end && end <= view.token_count() && (begin == 0 || plan_.cuts != PathPlan::Cuts::nowhere));
  if (begin == 0) ++plan_.counts.documents;
  if (plan_.driver == Driver::evaluator) {
    evaluator_.select(plan_.expr, {&view}, out);
  } else {
    Tokens& anchors = nodes_[plan_.anchor];
    find_candidates(view, begin, end, anchors);
    plan_.counts.candidates += anchors.size();
    verify(view, begin);
    plan_.counts.verified += anchors.size();
    out.clear();
    for (const TokenIndex node : anchors) out.push_back({node});
    evaluator_.follow(plan_.steps().subspan(plan_.anchor), view, out);
  }
  plan_.counts.results += out.size();
}

}  // namespace xylem::reader::xpath
