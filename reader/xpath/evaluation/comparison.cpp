// The evaluator's general comparisons: by section 3.4 of XPath 1.0, and for other sequences by 3.1 in its
// compatibility mode.
#include <cmath>

#include "indexfmt/text/typed_value.h"
#include "reader/xpath/evaluation/evaluator.h"

namespace xylem::reader::xpath {

using namespace indexfmt;

namespace {

/// What is no date is neither equal nor unequal to one.
bool compare_instants(double left, Operator op, double right) {
  return !std::isunordered(left, right) && compare(left, op, right);
}

bool compare_strings(std::string_view left, Operator op, std::string_view right) {
  return (left == right) == (op == Operator::equal);
}

double to_instant(std::string_view text) { return parse_date(text).value_or(NAN); }

/// How much it gains to make the ValueSet of this operand, and to pass the other's items by it.
uint64_t gain_of_keeping(const Expr& operand) {
  const Expr& inner =
      operand.kind == Expr::Kind::step && operand.operands[0].is_one_item ? operand.operands[1] : operand;
  const bool is_single = inner.is_one_item || (!inner.is_set() && inner.type != Type::items);
  if (inner.kind == Expr::Kind::hoisted && !is_single) {
    // The less it depends on, the longer it lasts.
    return UINT32_MAX - (inner.uses_node ? UINT32_MAX / 2 : 0) -
           (inner.variables.empty() ? 0 : inner.variables.back() + 1);
  }
  if (is_single) return 2;
  return inner.kind == Expr::Kind::range ? 0 : 1;
}

}  // namespace

double Evaluator::instant(const Expr& expr, const Context& context) {
  return expr.type == Type::date ? number(expr, context)
                                 : to_instant(string(expr, context, *strings_.lend()));
}

bool Evaluator::general_comparison(const Expr& expr, const Context& context) {
  if (const std::optional<bool> known = ask_index(expr, context)) return *known;
  const Expr &left = expr.operands[0], &right = expr.operands[1];
  const Operator op = expr.operators[0];
  const auto either_is = [&](Type type) { return left.type == type || right.type == type; };
  if (either_is(Type::items)) return compare_items(left, op, right, context);
  if (either_is(Type::boolean) && (is_equality(op) || left.is_set() || right.is_set())) {
    return compare(boolean(left, context) ? 1 : 0, op, boolean(right, context) ? 1 : 0);
  }
  if (left.is_set() && right.is_set()) return compare_sequences(left, op, right, context);
  if (left.is_set()) return compare_with_scalar(left, op, right, context);
  if (right.is_set()) return compare_with_scalar(right, mirrored(op), left, context);
  if (either_is(Type::date)) return compare_instants(instant(left, context), op, instant(right, context));
  if (either_is(Type::number) || !is_equality(op))
    return compare(number(left, context), op, number(right, context));
  return compare_with_scalar(left, op, right, context);
}

/// For a comparison with a constant or with a value that the planner knew, or the existence of an attribute.
std::optional<bool> Evaluator::ask_index(const Expr& expr, const Context& context) {
  if (mode_ == Mode::plain || context.view == nullptr) return std::nullopt;
  Memo& memo = memos_[expr.id];
  if (memo.known && memo.known->stamp != environment_->stamp_of(*memo.known->operand)) return std::nullopt;
  std::optional<std::unique_ptr<ValueTest>>& kept = memo.value_test;
  if (!kept) kept = ValueTest::of(expr, *corpus_);
  if (!*kept) return std::nullopt;
  ValueTest& values = **kept;
  const Expr& path = values.path();
  std::optional<bool> answer = false;
  visit_path(path, path.steps.size() - (values.takes_owners() ? 1 : 0), context, Order::any,
             [&](NodeRef node) {
               if (values.takes_owners() && !walker(path.steps.back()).may_own(*context.view, node))
                 return true;
               answer = values.test(*context.view, node);
               return answer == false;
             });
  return answer;
}

bool Evaluator::compare_with_scalar(const Expr& sequence, Operator op, const Expr& scalar,
                                    const Context& context) {
  const auto any = [&](const auto& test, size_t enough = SIZE_MAX) {
    const auto fails = [&](std::string_view text) { return !test(text); };
    return !visit_strings(sequence, context, fails, enough);
  };
  if (scalar.type == Type::string && is_equality(op)) {
    auto buffer = strings_.lend();
    const std::string_view wanted = kept_string(scalar, context, *buffer);
    if (op == Operator::equal && sequence.kind == Expr::Kind::hoisted && sequence.is_set()) {
      return compare_sequences(scalar, op, sequence, context);
    }
    return any([&](std::string_view text) { return compare_strings(text, op, wanted); }, wanted.size());
  }
  const double bound = number(scalar, context);
  if (scalar.type == Type::date) {
    return any([&](std::string_view text) { return compare_instants(to_instant(text), op, bound); });
  }
  return any([&](std::string_view text) { return compare(parse_number(text), op, bound); });
}

std::optional<bool> Evaluator::lone_boolean(const Expr& expr, const Context& context) {
  if (!expr.may_be(ItemType::boolean)) return std::nullopt;
  ItemStream all = items(expr, context);
  const Item* first = all.next();
  if (first == nullptr || first->type != ItemType::boolean) return std::nullopt;
  const bool truth = first->number != 0;
  return all.next() == nullptr ? std::optional(truth) : std::nullopt;
}

bool Evaluator::compare_items(const Expr& left, Operator op, const Expr& right, const Context& context) {
  if (const std::optional<bool> truth = lone_boolean(left, context))
    return compare(*truth, op, boolean(right, context));
  if (const std::optional<bool> truth = lone_boolean(right, context))
    return compare(boolean(left, context), op, *truth);
  return compare_sequences(left, op, right, context);
}

/// In a general comparison, xs:date() of text that is no date is no error, but fails the comparison.
ItemStream Evaluator::compared_items(const Expr& expr, const Context& context) {
  if (expr.type != Type::date) return items(expr, context);
  Item date{.type = ItemType::date_time, .number = number(expr, context)};
  date.text = string(expr, context, *strings_.lend());
  return date;
}

void Evaluator::add_values(const Expr& sequence, const Context& context, ValueSet& out) {
  if (sequence.is_set()) {
    visit_strings(sequence, context, [&](std::string_view text) {
      out.add_text(text);
      return true;
    });
  } else {
    for (ItemStream all = compared_items(sequence, context); const Item* item = all.next();) out.add(*item);
  }
}

/// A hash join.
bool Evaluator::compare_sequences(const Expr& left, Operator op, const Expr& right, const Context& context) {
  if (gain_of_keeping(left) > gain_of_keeping(right))
    return compare_sequences(right, mirrored(op), left, context);
  const auto [home, kept, kept_context] = locate(right, context);
  MemoryBudget* budget = kept.is_set() ? nullptr : &environment_->budget();
  std::optional<ValueSet> own;
  ValueSet* values = nullptr;
  if (kept.kind == Expr::Kind::hoisted) {
    Hoisted& value = home.hoisted(kept, kept_context);
    if (!value.values) {
      auto made = std::make_unique<ValueSet>(budget);
      home.add_values(value.nodes ? kept : kept.operands[0], kept_context, *made);
      value.values = std::move(made);
    }
    values = value.values.get();
  } else {
    values = &own.emplace(budget);
    home.add_values(kept, kept_context, *values);
  }
  if (values->empty()) return false;
  if (left.item_types().is_within({ItemType::node, ItemType::untyped, ItemType::string}))
    return !visit_strings(left, context,
                          [&](std::string_view text) { return !values->has_partner(text, op); });
  for (ItemStream all = compared_items(left, context); const Item* item = all.next();) {
    if (values->has_partner(*item, op)) return true;
  }
  return false;
}

}  // namespace xylem::reader::xpath
