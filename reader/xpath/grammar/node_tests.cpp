// Axes and node tests. The kind tests of XPath 2.0 are put in terms of those of 1.0.
#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "indexfmt/text/markup.h"
#include "reader/xpath/grammar/grammar.h"

namespace xylem::reader::xpath {
namespace {

constexpr auto kAxes = std::to_array<std::pair<std::string_view, Axis>>({
    {"self", Axis::self},
    {"child", Axis::child},
    {"descendant", Axis::descendant},
    {"descendant-or-self", Axis::descendant_or_self},
    {"attribute", Axis::attribute},
    {"namespace", Axis::namespace_},
    {"following-sibling", Axis::following_sibling},
    {"following", Axis::following},
    {"parent", Axis::parent},
    {"ancestor", Axis::ancestor},
    {"ancestor-or-self", Axis::ancestor_or_self},
    {"preceding-sibling", Axis::preceding_sibling},
    {"preceding", Axis::preceding},
});

constexpr auto kKindTests = std::to_array<std::string_view>(
    {"node", "text", "comment", "processing-instruction", "element", "attribute", "document-node",
     "namespace-node", "schema-element", "schema-attribute"});

bool leads_to_elements(Axis axis) { return axis != Axis::attribute && axis != Axis::namespace_; }

Expr path_along(std::initializer_list<LocationStep> steps, Span span) {
  Expr path = context_node(span);
  path.steps = steps;
  for (LocationStep& step : path.steps) step.span = span;
  return path;
}

}  // namespace

bool Grammar::at_kind_test() const {
  return in_.peek(1).is("(") &&
         std::ranges::any_of(kKindTests, [&](auto word) { return in_.peek().is(word); });
}

Axis Grammar::axis() {
  if (in_.accept("@")) return Axis::attribute;
  if (at_kind_test() && in_.peek().is("attribute")) return Axis::attribute;
  if (at_kind_test() && in_.peek().is("namespace-node")) return Axis::namespace_;
  if (!in_.peek(1).is("::")) return Axis::child;
  for (const auto& [word, named] : kAxes) {
    if (in_.accept(word, "::")) return named;
  }
  in_.unexpected("an axis, such as child, ancestor or following-sibling");
}

void Grammar::node_test(LocationStep& step) {
  if (in_.peek().kind != Lexeme::Kind::name || (in_.peek(1).is("(") && !at_kind_test()))
    in_.unexpected("a name, * or a test such as text()");
  const Lexeme& name = in_.take();
  if (in_.accept("(")) {
    kind_test(name, step);
    in_.expect(")");
  } else {
    step.test = name_test(name, step.axis);
  }
}

/// Takes what stands in the brackets. A kind that the axis has no name test for is node() with a predicate.
void Grammar::kind_test(const Lexeme& name, LocationStep& step) {
  if (name.is("text")) {
    step.test.kind = NodeTest::Kind::text;
  } else if (name.is("comment")) {
    step.test.kind = NodeTest::Kind::comment;
  } else if (name.is("processing-instruction")) {
    step.test.kind = NodeTest::Kind::instruction;
    if (in_.peek().kind == Lexeme::Kind::literal) {
      step.test.local = in_.take().unquoted();
    } else if (in_.peek().kind == Lexeme::Kind::name) {
      step.test.local = in_.take().text;
    }
  } else if (name.is("element")) {
    step.test = name_in_kind_test(Axis::child);
    if (!leads_to_elements(step.axis)) step.predicates.push_back(constant(false));
  } else if (name.is("attribute") || name.is("namespace-node")) {
    const Axis own = name.is("attribute") ? Axis::attribute : Axis::namespace_;
    const NodeTest test = own == Axis::attribute ? name_in_kind_test(own) : NodeTest{NodeTest::Kind::name};
    if (step.axis == own) {
      step.test = test;
    } else {
      step.predicates.push_back(pair_of(context_node(name.span),
                                        path_along({{Axis::parent}, {own, test}}, name.span),
                                        Expr::Kind::intersection, Type::nodes));
    }
  } else if (name.is("document-node")) {
    step.predicates.push_back(
        call_of(Function::not_, Type::boolean, path_along({{Axis::parent}}, name.span)));
    if (in_.accept("element", "(")) {
      step.predicates.push_back(path_along({{Axis::child, name_in_kind_test(Axis::child)}}, name.span));
      in_.expect(")");
    }
  } else if (!name.is("node")) {
    in_.unsupported(name.span.begin, fmt::format("the test {}()", name.text), "use a name, * or node()");
  }
}

NodeTest Grammar::name_in_kind_test(Axis axis) {
  if (in_.peek().kind != Lexeme::Kind::name) return {NodeTest::Kind::name};
  NodeTest test = name_test(in_.take(), axis);
  if (in_.peek().is(",")) in_.unsupported(in_.here(), "a schema type in a test", "leave it out");
  return test;
}

NodeTest Grammar::name_test(const Lexeme& name, Axis axis) const {
  NodeTest test{NodeTest::Kind::name};
  const size_t brace = name.text.find('}');
  const bool has_uri = brace != std::string_view::npos;
  const std::string_view local = has_uri ? name.text.substr(brace + 1) : indexfmt::local_part_of(name.text);
  if (local != "*") test.local = local;
  if (has_uri) {
    test.uri = indexfmt::trim_space(name.text.substr(2, brace - 2));
    return test;
  }
  const std::string prefix(indexfmt::prefix_of(name.text));
  if (name.is("*") || prefix == "*") return test;
  const auto bound = options_.namespaces.find(prefix);
  if (prefix.empty() && leads_to_elements(axis) && (default_namespace_ || options_.strict_namespaces)) {
    test.uri = default_namespace_.value_or("");
  } else if (prefix.empty() || prefix == "xml" ||
             (bound == options_.namespaces.end() && !options_.strict_namespaces)) {
    test.prefix = prefix;
  } else if (bound != options_.namespaces.end()) {
    test.uri = bound->second;
  } else {
    in_.site(name.span.begin)
        .fail("XPST0081",
              fmt::format("the prefix '{0}' is not bound; bind it, as with --ns {0}=URI", prefix));
  }
  return test;
}

}  // namespace xylem::reader::xpath
