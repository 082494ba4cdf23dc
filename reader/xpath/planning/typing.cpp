#include "reader/xpath/planning/typing.h"

namespace xylem::reader::xpath {

using namespace indexfmt;

namespace {

using Sort = NodeTypes::Sort;

bool has_elements(const NodeTypes& types) {
  return types.sort == Sort::elements || types.sort == Sort::mixed;
}

/// Those of `wanted`, which are elements or the document, that an axis can reach from some.
PathSet reached(const PathSummary& summary, const PathSet& from, Axis axis, const PathSet& wanted) {
  switch (axis) {
    case Axis::self: return from & wanted;
    case Axis::child: return children_of(summary, from) & wanted;
    case Axis::descendant: return those_below(summary, wanted, from);
    case Axis::descendant_or_self: return those_below(summary, wanted, from) | (from & wanted);
    case Axis::namespace_: return PathSet(summary);
    default: return wanted;
  }
}

NodeTypes forwards(const PathSummary& summary, const NodeTypes& from, const LocationStep& step) {
  using Kind = NodeTest::Kind;
  const PathSet none(summary);
  const PathSet& elements = has_elements(from) ? from.paths : none;
  if (step.axis == Axis::attribute) {
    PathSet paths(summary);
    (step.test.kind <= Kind::node ? named_attributes(summary, step.test) : none).for_each([&](PathId path) {
      if (elements.has(summary.parent(path))) paths.add(path);
    });
    return {Sort::attributes, std::move(paths)};
  }
  if (step.test.kind == Kind::name && step.axis != Axis::namespace_) {
    return {Sort::elements, reached(summary, elements, step.axis, named_elements(summary, step.test))};
  }
  if (step.test.kind == Kind::node) {
    if (step.axis == Axis::self) return from;
    const bool climbs = step.axis == Axis::parent || step.axis == Axis::ancestor;
    return {climbs ? Sort::elements : Sort::mixed,
            reached(summary, elements, step.axis, all_containers(summary))};
  }
  if (step.test.kind == Kind::text && step.axis == Axis::child) return {Sort::text, elements};
  if (step.test.kind == Kind::text && step.axis == Axis::descendant) {
    return {Sort::text, descendants_of(summary, elements) | elements};
  }
  return {Sort::mixed, none};
}

/// The elements from which the axis can reach `to`.
std::optional<PathSet> origins(const PathSummary& summary, Axis axis, const NodeTypes& to) {
  if (to.sort == Sort::mixed) return std::nullopt;
  const bool is_text = to.sort == Sort::text;
  switch (axis) {
    case Axis::self: return to.paths;
    case Axis::child:
    case Axis::attribute: return is_text ? to.paths : parents_of(summary, to.paths);
    case Axis::descendant:
      if (!is_text) return ancestors_of(summary, to.paths);
      [[fallthrough]];
    case Axis::descendant_or_self: return ancestors_of(summary, to.paths) | to.paths;
    case Axis::parent: return children_of(summary, to.paths);
    case Axis::ancestor: return descendants_of(summary, to.paths);
    case Axis::ancestor_or_self: return descendants_of(summary, to.paths) | to.paths;
    case Axis::following_sibling:
    case Axis::preceding_sibling: return children_of(summary, parents_of(summary, to.paths));
    default: return std::nullopt;
  }
}

void backwards(const PathSummary& summary, NodeTypes& from, Axis axis, const NodeTypes& to) {
  const bool needs_element = is_downward(axis) && axis != Axis::self && axis != Axis::descendant_or_self;
  if (to.is_empty() || (needs_element && !has_elements(from))) {
    from = {Sort::elements, PathSet(summary)};
    return;
  }
  if (needs_element) from.sort = Sort::elements;
  if (from.sort != Sort::elements) return;
  if (const std::optional<PathSet> possible = origins(summary, axis, to))
    from.paths = std::move(from.paths) & *possible;
}

void narrow(const PathSummary& summary, NodeTypes& types, const Expr& condition) {
  if (condition.kind == Expr::Kind::all) {
    for (const Expr& part : condition.operands) narrow(summary, types, part);
  } else if (const Expr* path = required_path(condition)) {
    types = std::move(type_steps(summary, std::move(types), path->steps).front());
  }
}

}  // namespace

NodeTypes NodeTypes::document(const PathSummary& summary) {
  NodeTypes types{Sort::elements, PathSet(summary)};
  types.paths.add(PathId::document);
  return types;
}

bool NodeTypes::is_empty() const { return sort != Sort::mixed && paths.empty(); }

const Expr* required_path(const Expr& condition) {
  if (condition.is_relative_path()) return &condition;
  if (condition.operands.empty()) return nullptr;
  const Expr &first = condition.operands.front(), &last = condition.operands.back();
  // Beside a lone boolean, no nodes count as false.
  const bool compares_items = condition.kind == Expr::Kind::comparison && !first.may_be(ItemType::boolean) &&
                              !last.may_be(ItemType::boolean);
  if (compares_items || condition.kind == Expr::Kind::value_comparison) {
    return first.is_relative_path() ? &first : (last.is_relative_path() ? &last : nullptr);
  }
  const bool asks_for_node = condition.kind == Expr::Kind::contains_text ||
                             condition.is_call(Function::exists) || condition.is_call(Function::boolean);
  return asks_for_node && first.is_relative_path() ? &first : nullptr;
}

std::vector<NodeTypes> type_steps(const PathSummary& summary, NodeTypes context,
                                  std::span<const LocationStep> steps) {
  std::vector<NodeTypes> types;
  types.push_back(std::move(context));
  for (const LocationStep& step : steps) {
    types.push_back(forwards(summary, types.back(), step));
    for (const Expr& predicate : step.predicates) narrow(summary, types.back(), predicate);
  }
  for (size_t i = steps.size(); i > 0; --i) backwards(summary, types[i - 1], steps[i - 1].axis, types[i]);
  return types;
}

}  // namespace xylem::reader::xpath
