#include "reader/xpath/planning/path_plan.h"

#include <fmt/core.h>

#include <algorithm>

namespace xylem::reader::xpath {

using namespace indexfmt;

namespace {

using Sort = NodeTypes::Sort;
using Driver = PathPlan::Driver;

// Costs are in positions read from lists.
constexpr uint64_t kTokensPerPosition = 10;
constexpr uint64_t kLeastScanCost = 2000;

/// Testing a predicate costs as much again as finding the node.
constexpr uint64_t kPredicateFactor = 2;

bool goes_down_among_elements(const LocationStep& step) {
  const bool is_named = step.test.kind == NodeTest::Kind::name;
  return step.axis <= Axis::descendant_or_self && (is_named || step.test.kind == NodeTest::Kind::node);
}

/// The number of leading steps that can be checked from below.
size_t checkable_steps(const PathPlan& plan) {
  size_t count = 0;
  for (const LocationStep& step : plan.steps()) {
    if (!goes_down_among_elements(step) || step.is_positional() ||
        plan.types[count + 1].sort != Sort::elements)
      break;
    ++count;
  }
  return count;
}

uint64_t tokens_in(Corpus& corpus, const DocumentSet& documents) {
  if (documents.is_everything()) return corpus.store().manifest().marks().tape.tokens();
  uint64_t tokens = 0;
  for (auto id = documents.next(DocumentId{0}); id; id = documents.next(successor(*id))) {
    tokens += corpus.catalog().row(*id).stretch.size.tokens();
  }
  return tokens;
}

class PathPlanner {
 public:
  PathPlanner(PathPlan& plan, Evaluator& evaluator, const DocumentSet& documents)
      : plan_(plan),
        evaluator_(evaluator),
        last_(checkable_steps(plan)),
        scan_cost_(std::max(kLeastScanCost, tokens_in(evaluator.corpus(), documents) / kTokensPerPosition)) {}

  void choose() {
    if (last_ == 0) return choose_without_anchor();
    const Option deepest = option_at(last_, kUnbounded);
    Option best = deepest;
    for (size_t anchor = last_ - 1; anchor > 0; --anchor) {
      if (plan_.steps()[anchor - 1].predicates.empty()) continue;
      Option option = option_at(anchor, best.cost);
      // The steps below it are taken for its share of the nodes.
      const uint64_t share =
          option.driver == Driver::probe ? std::min(option.cost, option.nodes) : option.nodes;
      option.cost += static_cast<uint64_t>(static_cast<double>(deepest.nodes) * static_cast<double>(share) /
                                           static_cast<double>(option.nodes + 1));
      if (option.cost < best.cost) best = std::move(option);
    }
    plan_.anchor = best.anchor;
    plan_.driver = best.driver;
    plan_.probe = std::move(best.probe);
    plan_.estimate = plan_.probe ? plan_.probe->count() : best.nodes;
  }

 private:
  struct Option {
    size_t anchor;
    Driver driver;
    std::optional<Probe> probe;
    uint64_t nodes;  ///< of the anchor's types, roughly
    uint64_t cost;
  };

  std::optional<Probe> probe_below(size_t anchor, Prober& prober) const {
    return prober.of_steps(plan_.steps().subspan(anchor), std::span(plan_.types).subspan(anchor));
  }

  void choose_without_anchor() {
    const bool scans = !plan_.steps().empty() && plan_.steps()[0].axis == Axis::descendant &&
                       !plan_.steps()[0].is_positional();
    plan_.anchor = scans ? 1 : 0;
    plan_.driver = scans ? Driver::tape : Driver::document;
    Prober prober(plan_.query, evaluator_, scan_cost_);
    plan_.probe = probe_below(0, prober);
    plan_.estimate = scans ? scan_cost_ * kTokensPerPosition : raw(evaluator_.corpus().end());
  }

  Option option_at(size_t anchor, uint64_t to_beat) const {
    const NodeTypes& types = plan_.types[anchor];
    const LocationStep& step = plan_.steps()[anchor - 1];
    Option option{anchor, Driver::tape, std::nullopt, scan_cost_, scan_cost_};
    std::optional<Lists> own = lists_of(evaluator_.corpus(), KeyKind::path, types.paths, scan_cost_);
    if (own && !types.paths.has(PathId::document)) {
      option.driver = Driver::own_lists;
      option.nodes = option.cost = own->count;
      option.probe = Probe{{{std::move(*own), {}, "path lists"}}};
    }
    if (!step.predicates.empty()) option.cost *= kPredicateFactor;
    Prober prober(plan_.query, evaluator_, std::min(option.cost, to_beat));
    std::optional<Probe> probe = prober.of_conditions(step.predicates, types);
    if (anchor == last_) {
      Prober below(plan_.query, evaluator_, probe ? probe->count() : option.nodes);
      Prober::keep_better(probe, probe_below(anchor, below));
    }
    if (!probe) return option;
    const uint64_t cost = probe->count();
    return {anchor, Driver::probe, std::move(probe), option.nodes, cost};
  }

  PathPlan& plan_;
  Evaluator& evaluator_;
  size_t last_;
  uint64_t scan_cost_;
};

PathPlan::Cuts cuts_of(const PathPlan& plan) {
  const std::span<const LocationStep> rest = plan.steps().subspan(plan.anchor);
  if (plan.driver == Driver::document || !std::ranges::all_of(rest, is_downward, &LocationStep::axis)) {
    return PathPlan::Cuts::nowhere;
  }
  const auto stays = [](Axis axis) {
    return axis == Axis::self || axis == Axis::attribute || axis == Axis::namespace_;
  };
  return plan.driver != Driver::probe && std::ranges::all_of(rest, stays, &LocationStep::axis)
             ? PathPlan::Cuts::anywhere
             : PathPlan::Cuts::outside_candidates;
}

std::string describe_step(const PathPlan& plan, size_t i) {
  const NodeTypes& types = plan.types[i];
  const size_t paths = types.paths.count();
  std::string_view method = i == plan.anchor ? "start here" : "walked in the structure columns";
  if (i < plan.anchor) method = i < plan.highest_check ? "settled by the path summary" : "checked upwards";
  return fmt::format(
      "  step {}  {}  ({}{})\n", i, plan.query.spelling(plan.steps()[i - 1].span),
      types.sort == Sort::mixed ? "" : fmt::format("{} path{}; ", paths, paths == 1 ? "" : "s"), method);
}

}  // namespace

bool selects_whole_types(std::span<const LocationStep> steps) {
  const auto is_bare = [](const LocationStep& step) { return step.predicates.empty(); };
  if (steps.empty() || !std::ranges::all_of(steps, is_bare) || steps.back().test.kind != NodeTest::Kind::name)
    return false;
  const bool ends_in_attribute = steps.back().axis == Axis::attribute && !steps.back().test.uri;
  return std::ranges::all_of(steps.first(steps.size() - (ends_in_attribute ? 1 : 0)),
                             goes_down_among_elements);
}

uint64_t tally_of(Corpus& corpus, const PathSet& paths) {
  Tally sum;
  paths.for_each([&](PathId path) { sum += corpus.dictionaries().tally(path_key(KeyKind::path, path)); });
  return static_cast<uint64_t>(sum.first);
}

PathPlan::PathPlan(const Query& whole, const Expr& planned, Evaluator& evaluator,
                   const DocumentSet& documents, Mode mode)
    : query(whole), expr(planned) {
  if (mode == Mode::plain || expr.kind != Expr::Kind::path || !expr.operands.empty()) return;
  const PathSummary& summary = evaluator.corpus().summary();
  types = type_steps(summary, NodeTypes::document(summary), steps());
  is_whole_types = selects_whole_types(steps());
  if (is_hopeless()) return;
  PathPlanner(*this, evaluator, documents).choose();
  highest_check = std::min<size_t>(anchor, 1);
  while (highest_check < anchor && steps()[highest_check - 1].predicates.empty()) ++highest_check;
  cuts = cuts_of(*this);
}

std::string PathPlan::explain() const {
  std::string text = fmt::format("{}\n", query.spelling(expr.span));
  if (is_hopeless()) return text + "  the path summary has no such path: estimated 0, actual 0\n";
  if (driver == Driver::evaluator) text += "  evaluated in each document\n";
  for (size_t i = 1; i < types.size(); ++i) text += describe_step(*this, i);
  if (counts.from_summary) {
    return text +
           fmt::format("  counted in the path summary: estimated {0}, actual {0}\n", counts.results.load());
  }
  if (driver == Driver::tape) text += "  read    the structure columns, token by token\n";
  for (const Probe::Lookup& source : probe ? std::span(probe->lookups) : std::span<const Probe::Lookup>()) {
    text += fmt::format("  read    {}: {} positions\n", source.description, source.lists.count);
  }
  if (driver != Driver::evaluator) {
    text += fmt::format("  candidates: estimated {}, actual {}; {} passed\n", estimate,
                        counts.candidates.load(), counts.verified.load());
  }
  return text + fmt::format("  results: {}; documents opened: {}; threads: {}\n", counts.results.load(),
                            counts.documents.load(), std::max<size_t>(1, counts.threads));
}

}  // namespace xylem::reader::xpath
