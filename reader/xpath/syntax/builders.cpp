#include "reader/xpath/syntax/builders.h"

#include <algorithm>
#include <cmath>

#include "indexfmt/text/typed_value.h"

namespace xylem::reader::xpath {

Expr constant(const std::string& text) {
  return {.type = Type::string, .text = text, .number = indexfmt::parse_number(text), .truth = !text.empty()};
}

Expr constant(double number) {
  return {.type = Type::number,
          .text = indexfmt::format_number(number),
          .number = number,
          .truth = number != 0 && !std::isnan(number)};
}

Expr constant(bool truth) {
  return {
      .type = Type::boolean, .text = truth ? "true" : "false", .number = truth ? 1.0 : 0.0, .truth = truth};
}

Expr around(Expr first, Expr::Kind kind, Type type) {
  Expr outer{.kind = kind, .type = type, .span = first.span};
  outer.operands.push_back(std::move(first));
  return outer;
}

Expr pair_of(Expr first, Expr second, Expr::Kind kind, Type type) {
  Expr outer = around(std::move(first), kind, type);
  outer.span.end = std::max(outer.span.end, second.span.end);
  outer.operands.push_back(std::move(second));
  return outer;
}

Expr pair_of(Expr first, Expr second, Expr::Kind kind, ItemTypes items) {
  Expr outer = pair_of(std::move(first), std::move(second), kind, Type::items);
  outer.may_hold = items;
  return outer;
}

Expr call_of(Function function, Type result, Expr argument) {
  Expr call = around(std::move(argument), Expr::Kind::call, result);
  call.function = function;
  return call;
}

Expr context_node(Span span) { return {.kind = Expr::Kind::path, .type = Type::nodes, .span = span}; }

Expr item_filter(Expr base, Expr predicate) {
  const ItemTypes items = base.item_types();
  return pair_of(std::move(base), std::move(predicate), Expr::Kind::filter, items);
}

}  // namespace xylem::reader::xpath
