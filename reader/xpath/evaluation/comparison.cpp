// The evaluator's comparisons, by section 3.4 of XPath 1.0.
#include <cmath>

#include "indexfmt/text/typed_value.h"
#include "reader/xpath/evaluation/evaluator.h"

namespace xylem::reader::xpath {

using namespace indexfmt;

namespace {

bool is_equality(Operator op) { return op == Operator::equal || op == Operator::not_equal; }

bool compare_numbers(double left, Operator op, double right) {
  switch (op) {
    case Operator::equal: return left == right;
    case Operator::not_equal: return left != right;
    case Operator::less: return left < right;
    case Operator::less_equal: return left <= right;
    case Operator::greater: return left > right;
    default: return left >= right;
  }
}

/// What is no date is neither equal nor unequal to one.
bool compare_instants(double left, Operator op, double right) {
  return !std::isunordered(left, right) && compare_numbers(left, op, right);
}

bool compare_strings(std::string_view left, Operator op, std::string_view right) {
  return (left == right) == (op == Operator::equal);
}

double to_instant(std::string_view text) { return parse_date(text).value_or(NAN); }

}  // namespace

double Evaluator::instant(const Expr& expr, const Context& context) {
  return expr.type == Type::date ? number(expr, context)
                                 : to_instant(string(expr, context, *strings_.lend()));
}

bool Evaluator::compare(const Expr& expr, const Context& context) {
  if (const std::optional<bool> known = ask_index(expr, context)) return *known;
  const Expr &left = expr.operands[0], &right = expr.operands[1];
  const Operator op = expr.operators[0];
  const auto either_is = [&](Type type) { return left.type == type || right.type == type; };
  if (either_is(Type::boolean) && (is_equality(op) || left.is_sequence() || right.is_sequence())) {
    return compare_numbers(boolean(left, context) ? 1 : 0, op, boolean(right, context) ? 1 : 0);
  }
  if (left.is_sequence() && right.is_sequence()) {
    return left.kind == Expr::Kind::hoisted ? compare_sequences(right, mirrored(op), left, context)
                                            : compare_sequences(left, op, right, context);
  }
  if (left.is_sequence()) return compare_with_scalar(left, op, right, context);
  if (right.is_sequence()) return compare_with_scalar(right, mirrored(op), left, context);
  if (either_is(Type::date)) return compare_instants(instant(left, context), op, instant(right, context));
  if (either_is(Type::number) || !is_equality(op))
    return compare_numbers(number(left, context), op, number(right, context));
  return compare_with_scalar(left, op, right, context);
}

/// For a comparison with a constant, or the existence of an attribute.
std::optional<bool> Evaluator::ask_index(const Expr& expr, const Context& context) {
  if (mode_ == Mode::plain || context.view == nullptr) return std::nullopt;
  std::optional<std::unique_ptr<ValueTest>>& kept = memos_[expr.id].value_test;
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
    if (op == Operator::equal && sequence.kind == Expr::Kind::hoisted && sequence.is_sequence()) {
      return compare_sequences(scalar, op, sequence, context);
    }
    return any([&](std::string_view text) { return compare_strings(text, op, wanted); }, wanted.size());
  }
  const double bound = number(scalar, context);
  if (scalar.type == Type::date) {
    return any([&](std::string_view text) { return compare_instants(to_instant(text), op, bound); });
  }
  return any([&](std::string_view text) { return compare_numbers(parse_number(text), op, bound); });
}

Evaluator::Values Evaluator::values_of(const Expr& sequence, const Context& context) {
  Values values{.least = NAN, .most = NAN};
  visit_strings(sequence, context, [&](std::string_view text) {
    if (std::exchange(values.empty, false)) values.first = text;
    if (text != values.first) values.others.emplace(text);
    const double number = parse_number(text);
    values.least = std::fmin(values.least, number);
    values.most = std::fmax(values.most, number);
    return true;
  });
  return values;
}

/// A hash join. The right side is the one that is kept.
bool Evaluator::compare_sequences(const Expr& left, Operator op, const Expr& right, const Context& context) {
  std::optional<Values> own;
  std::optional<Values>& kept = right.kind == Expr::Kind::hoisted ? hoisted(right, context).values : own;
  if (!kept) kept = values_of(right, context);
  const Values& values = *kept;
  if (values.empty) return false;
  auto key = strings_.lend();
  const auto has_partner = [&](std::string_view text) {
    switch (op) {
      case Operator::equal:
        return text == values.first || (!values.others.empty() && values.others.contains(*key = text));
      case Operator::not_equal: return text != values.first || !values.others.empty();
      case Operator::less:
      case Operator::less_equal: return compare_numbers(parse_number(text), op, values.most);
      default: return compare_numbers(parse_number(text), op, values.least);
    }
  };
  return !visit_strings(left, context, [&](std::string_view text) { return !has_partner(text); });
}

}  // namespace xylem::reader::xpath
