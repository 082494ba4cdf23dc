// Function calls, constructors and casts.
#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "indexfmt/text/typed_value.h"
#include "reader/matching/edit_distance.h"
#include "reader/xpath/grammar/grammar.h"
#include "reader/xpath/regex/regex.h"

namespace xylem::reader::xpath {
namespace {

using Kind = Expr::Kind;

constexpr auto kAtomicTypes = std::to_array<std::pair<std::string_view, AtomicType>>({
    {"xs:untypedAtomic", AtomicType::untyped},
    {"xs:string", AtomicType::string},
    {"xs:boolean", AtomicType::boolean},
    {"xs:integer", AtomicType::integer},
    {"xs:decimal", AtomicType::decimal},
    {"xs:double", AtomicType::double_},
    {"xs:date", AtomicType::date},
    {"xs:dateTime", AtomicType::date_time},
});

std::optional<AtomicType> atomic_type_named(std::string_view name) {
  for (const auto& [word, type] : kAtomicTypes) {
    if (word == name) return type;
  }
  return std::nullopt;
}

/// Why there is no such function or type, if it belongs to a part of XPath that is left out.
std::string_view part_left_out(std::string_view name) {
  if (name.starts_with("map:")) return "there are no maps";
  if (name.starts_with("array:")) return "there are no arrays";
  if (name.ends_with("uration")) return "there are no durations; number() of a date gives seconds";
  for (const std::string_view word : {"function", "for-each", "filter", "fold-left", "fold-right", "apply"}) {
    if (name == word) return "there are no function items; use 'for', ! or a predicate";
  }
  if (name == "doc" || name == "collection") return "/ is every document, and --doc picks some";
  if (name.starts_with("xs:"))
    return "the types are xs:string, xs:boolean, xs:integer, xs:decimal, xs:double, xs:date and xs:dateTime";
  return {};
}

void make_cast(Expr& expr, AtomicType target, bool allows_empty) {
  expr.kind = Kind::cast;
  expr.type = Type::items;
  expr.may_hold = {item_type_of(target)};
  expr.target = target;
  expr.allows_empty = allows_empty;
}

/// Whether a function that XPath 1.0's values can be given to is given more, and so follows 3.1. There, for
/// instance, max() of nothing is nothing and not NaN.
bool is_given_items(const Expr& call) {
  switch (call.function) {
    case Function::avg:
    case Function::max:
    case Function::min: return !call.operands[0].is_set();
    case Function::distinct_values: return call.operands[0].is_itemwise();
    case Function::ceiling:
    case Function::floor:
    case Function::round: return call.operands[0].type == Type::items || call.operands.size() > 1;
    case Function::sum: return call.operands.size() > 1;
    default: return false;
  }
}

ItemTypes items_given_by(const Expr& call, Signature::Gives gives) {
  const ItemTypes first = call.operands[0].item_types(), last = call.operands.back().item_types();
  switch (call.function) {
    case Function::insert_before: return first | last;
    case Function::sum: return ItemTypes{ItemType::number} | last.atomized();
    case Function::max:
    case Function::min:
      if (first.is_within({ItemType::node, ItemType::untyped})) return {ItemType::number};
      return first.atomized().has(ItemType::untyped) ? first.atomized() | ItemTypes{ItemType::number} : first;
    default: break;
  }
  switch (gives) {
    case Signature::Gives::numbers: return {ItemType::number};
    case Signature::Gives::strings: return {ItemType::string};
    case Signature::Gives::nodes: return {ItemType::node};
    case Signature::Gives::its_items: return first;
    default: return first.atomized();
  }
}

}  // namespace

/// `first_argument` is what stands before `=>`.
Expr Grammar::call(std::optional<Expr> first_argument) {
  if (in_.peek().kind != Lexeme::Kind::name) in_.unexpected("the name of a function");
  const Lexeme& name = in_.take();
  const std::optional<AtomicType> target = atomic_type_named(name.text);
  const Signature* signature = target && target < AtomicType::date ? nullptr : &signature_of(name);
  Expr expr{.kind = Kind::call, .span = first_argument ? first_argument->span : name.span};
  if (first_argument) expr.operands.push_back(std::move(*first_argument));
  in_.expect("(");
  if (!in_.peek().is(")")) {
    Lexer::Nesting nesting(in_);
    nesting.deepen();
    do expr.operands.push_back(single());
    while (in_.accept(","));
  }
  in_.expect(")");
  expr.span = in_.since(expr.span.begin);
  if (target) expr.target = *target;
  if (signature != nullptr) return typed(std::move(expr), *signature);
  check_arity(expr, name.text, 1, 1);
  make_cast(expr, *target, true);
  return expr;
}

Expr Grammar::cast(Expr operand, Kind kind) {
  in_.take();
  in_.expect("as");
  if (in_.peek().kind != Lexeme::Kind::name) in_.unexpected("a type, such as xs:integer");
  const Lexeme& name = in_.take();
  const std::optional<AtomicType> target = atomic_type_named(name.text);
  if (!target) {
    in_.site(name.span.begin)
        .fail("XPST0051", fmt::format("the type {} is not supported; {}", name.text,
                                      part_left_out(name.text.starts_with("xs:") ? name.text : "xs:")));
  }
  Expr expr = around(std::move(operand), kind, Type::boolean);
  make_cast(expr, *target, in_.accept("?"));
  if (kind == Kind::castable) std::tie(expr.kind, expr.type) = std::pair(kind, Type::boolean);
  return expr;
}

const Signature& Grammar::signature_of(const Lexeme& name) const {
  const std::string_view plain = name.text.substr(name.text.starts_with("fn:") ? 3 : 0);
  const auto found = std::ranges::find(signatures(), plain, &Signature::name);
  if (found != signatures().end()) return *found;
  if (name.is("if")) in_.fail(name.span.begin, "an 'if' cannot stand here; put it in brackets");
  const auto distance = [&](const Signature& known) { return edit_distance(plain, known.name); };
  const Signature& nearest = *std::ranges::min_element(signatures(), {}, distance);
  std::string remedy(part_left_out(plain));
  if (remedy.empty()) {
    remedy = distance(nearest) <= 2 ? fmt::format("did you mean {}()?", nearest.name)
                                    : "the manual's page on XPath lists those that are";
  }
  in_.site(name.span.begin)
      .fail("XPST0017", fmt::format("the function {}() is not supported; {}", name.text, remedy));
}

void Grammar::check_arity(const Expr& call, std::string_view name, size_t least, size_t most) const {
  const size_t given = call.operands.size();
  if (given >= least && given <= most) return;
  const size_t bound = given < least ? least : most;
  const std::string_view side = least == most ? "" : (given < least ? "at least " : "at most ");
  in_.site(call.span.begin)
      .fail("XPST0017", fmt::format("{}() takes {}{} argument{}, not {}", name, side, bound,
                                    bound == 1 ? "" : "s", given));
}

void Grammar::check_pattern(const Expr& call) const {
  const std::vector<Expr>& arguments = call.operands;
  const bool has_flags = arguments.size() > (call.function == Function::replace ? 3U : 2U);
  if (arguments.size() < 2 || !arguments[1].is_constant() || (has_flags && !arguments.back().is_constant()))
    return;
  in_.site(arguments[1].span.begin).blame([&] {
    const Regex checked(arguments[1].text, has_flags ? arguments.back().text : "");
  });
}

Expr Grammar::typed(Expr call, const Signature& signature) {
  call.function = signature.function;
  call.type = signature.result;
  check_arity(call, signature.name, signature.least_arguments, signature.most_arguments);
  if (call.operands.empty() && signature.defaults_to_context())
    call.operands.push_back(context_item(call.span));
  if (signature.takes_nodes)
    require_nodes(call.operands[0], "XPTY0004", fmt::format("{}() takes", signature.name));
  switch (call.function) {
    case Function::matches:
    case Function::replace:
    case Function::tokenize: check_pattern(call); break;
    case Function::date: return date_constructor(std::move(call));
    case Function::head: return item_filter(std::move(call.operands[0]), constant(1.0));
    case Function::id:
      return call.operands.size() == 1 ? std::move(call) : id_in_document_of(std::move(call));
    case Function::lang:
      if (call.operands.size() == 1 && !focus_.is_only(ItemType::node))
        call.operands.push_back(context_item(call.span));
      break;
    default: break;
  }
  if (is_given_items(call)) call.type = Type::items;
  if (call.type == Type::items) call.may_hold = items_given_by(call, signature.gives);
  return call;
}

Expr Grammar::date_constructor(Expr call) const {
  const Expr& text = call.operands[0];
  if (text.is_constant()) {
    return {.type = Type::date,
            .span = call.span,
            .target = call.target,
            .text = text.text,
            .number = date_of(text),
            .truth = true};
  }
  if (text.type == Type::items) {
    call.type = Type::items;
    call.may_hold = {item_type_of(call.target)};
  }
  return call;
}

/// `id(names, node)` is `let $names := names return node/id($names)`.
Expr Grammar::id_in_document_of(Expr call) {
  require_nodes(call.operands[1], "XPTY0004", "the second argument of id() takes");
  const ItemTypes nodes{ItemType::node};
  Expr names = declare("names", call.operands[0], true);
  names.span = call.operands[0].span;
  const VariableId variable = names.variable;
  Expr found = pair_of(std::move(call.operands[1]), call_of(Function::id, Type::nodes, std::move(names)),
                       Kind::step, nodes);
  Expr let = pair_of(std::move(call.operands[0]), std::move(found), Kind::let, nodes);
  let.variable = variable;
  return let;
}

double Grammar::date_of(const Expr& text) const {
  const std::optional<double> instant = indexfmt::parse_date(text.text);
  if (!instant)
    in_.site(text.span.begin)
        .fail("FORG0001", "this is not a date; write 2020-01-31 or 2020-01-31T12:00:00Z");
  return *instant;
}

}  // namespace xylem::reader::xpath
