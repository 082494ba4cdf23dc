#include "reader/xpath/planning/value_index.h"

#include <bit>
#include <cmath>

#include "indexfmt/text/typed_value.h"
#include "reader/matching/value_lists.h"

namespace xylem::reader::xpath {

using namespace indexfmt;

namespace {

/// Reading the text of one node costs about as much as reading this many keys.
constexpr uint64_t kKeysPerNode = 32;

/// Unlike xs:double, these take only text that number() takes too.
bool is_cast_to_decimal(const Expr& expr) {
  return expr.kind == Expr::Kind::cast &&
         (expr.target == AtomicType::integer || expr.target == AtomicType::decimal);
}

/// Whether `eq` or its kin, unless it fails, gives what `=` or its kin does.
bool is_as_general_comparison(const Expr& operand, Operator op, const Expr& constant) {
  if (operand.may_be(ItemType::number)) return constant.type == Type::number;
  if (operand.type == Type::date) return constant.type == Type::date;
  return op == Operator::equal && constant.type == Type::string;
}

std::optional<ValueCondition> compared(const Expr& operand, Operator op, const Expr& constant) {
  ValueCondition condition{.path = &operand};
  condition.converted = operand.is_call(Function::number) || operand.is_call(Function::date) ||
                        operand.is_call(Function::string) || is_cast_to_decimal(operand);
  if (condition.converted) condition.path = &operand.operands[0];
  if (!condition.path->is_relative_path() || op == Operator::not_equal || constant.type == Type::boolean) {
    return std::nullopt;
  }
  const bool dates = operand.type == Type::date || constant.type == Type::date;
  if (op == Operator::equal && !dates && constant.type == Type::string && !operand.may_be(ItemType::number)) {
    if (condition.converted && constant.text.empty()) return std::nullopt;  // which no node at all gives too
    condition.kind = ValueCondition::Kind::text;
    condition.text = constant.text;
    return condition;
  }
  const double bound = dates ? parse_date(constant.text).value_or(NAN) : constant.number;
  if (!std::isfinite(bound)) return std::nullopt;
  condition.kind = ValueCondition::Kind::range;
  condition.scale = dates ? Scale::date : Scale::number;
  condition.low = op == Operator::greater ? std::nextafter(bound, HUGE_VAL) : bound;
  condition.high = op == Operator::less ? std::nextafter(bound, -HUGE_VAL) : bound;
  if (op == Operator::less || op == Operator::less_equal) condition.low = -HUGE_VAL;
  if (op == Operator::greater || op == Operator::greater_equal) condition.high = HUGE_VAL;
  return condition;
}

bool ends_in_attribute(const Expr& path) {
  return !path.steps.empty() && path.steps.back().axis == Axis::attribute;
}

bool has_at_most_one_node(const Expr& path) {
  return path.steps.empty() || (path.steps.size() == 1 && ends_in_attribute(path));
}

}  // namespace

std::optional<ValueCondition> ValueCondition::of(const Expr& expr, const Expr* known) {
  if (expr.is_relative_path()) return ValueCondition{.path = &expr};
  if (!expr.is_comparison()) return std::nullopt;
  const size_t side = expr.operands[1].is_universal() ? 0 : 1;
  const Expr &operand = expr.operands[side], &value = known != nullptr ? *known : expr.operands[1 - side];
  const Operator op = side == 0 ? expr.operators[0] : mirrored(expr.operators[0]);
  if (!value.is_constant() ||
      (expr.kind == Expr::Kind::value_comparison && !is_as_general_comparison(operand, op, value)))
    return std::nullopt;
  return compared(operand, op, value);
}

Precision ValueCondition::precision(const Corpus& corpus, KeyKind values) const {
  std::string key;
  if (kind == Kind::text)
    return value_key(values, "", text, corpus.store().settings().text.format_version, key);
  return kind == Kind::range || values == KeyKind::attribute_value ? Precision::exact : Precision::unindexed;
}

std::optional<Lists> ValueCondition::lists(Corpus& corpus, KeyKind values, std::string_view name,
                                           size_t most_keys) const {
  Dictionaries& dictionaries = corpus.dictionaries();
  if (kind == Kind::range) return values_within(corpus, values, name, {scale, low, high}, most_keys);
  if (kind == Kind::any) return dictionaries.lists(prefix_range(make_key(values, name) + '\0'), most_keys);
  std::string key;
  value_key(values, name, text, corpus.store().settings().text.format_version, key);
  return dictionaries.lists(key);
}

ValueTest::ValueTest(const ValueCondition& condition, Corpus& corpus)
    : condition_(condition),
      corpus_(corpus),
      values_(ends_in_attribute(path()) ? KeyKind::attribute_value : KeyKind::element_value),
      exact_(condition.precision(corpus, values_) == Precision::exact) {
  if (!takes_owners()) return;
  const NodeTest& test = path().steps.back().test;
  attribute_name_ = test.prefix->empty() ? *test.local : *test.prefix + ':' + *test.local;
}

std::unique_ptr<ValueTest> ValueTest::of(const Expr& expr, Corpus& corpus, const Expr* known) {
  const std::optional<ValueCondition> condition = ValueCondition::of(expr, known);
  if (!condition || condition->converted) return nullptr;
  // Several nodes are an error to `eq`, which a test of each by itself would hide.
  if (expr.kind == Expr::Kind::value_comparison && !has_at_most_one_node(*condition->path)) return nullptr;
  if (ends_in_attribute(*condition->path)) {
    const LocationStep& last = condition->path->steps.back();
    if (!last.test.local || !last.test.prefix || !last.predicates.empty()) return nullptr;
  } else if (condition->precision(corpus, KeyKind::element_value) == Precision::unindexed) {
    return nullptr;
  }
  return std::make_unique<ValueTest>(*condition, corpus);
}

std::optional<bool> ValueTest::is_listed(DocumentView& view, Named& named, std::string_view name,
                                         TokenIndex token) {
  // A range may have any number of keys, so it is read only when the work that it saves has grown to match.
  if (!named.lists && std::has_single_bit(++named.asked)) {
    const std::optional<Lists> lists = condition_.lists(corpus_, values_, name, named.asked * kKeysPerNode);
    if (lists) named.lists.emplace(corpus_.store(), *lists);
  }
  if (!named.lists) return std::nullopt;
  if (!named.lists->has(view, token)) return false;
  return exact_ ? std::optional(true) : std::nullopt;
}

std::optional<bool> ValueTest::test(DocumentView& view, NodeRef node) {
  if (takes_owners()) return is_listed(view, attribute_, attribute_name_, node.token);
  if (node.member != 0) return std::nullopt;
  const TokenIndex start = node.token - (view.token(node.token).kind == TokenKind::text ? 1 : 0);
  const Token element = view.token(start);
  if (!element.is_element() || view.token(start + 1).kind != TokenKind::text ||
      view.token(start + 2).kind != TokenKind::end) {
    return std::nullopt;
  }
  const PathSummary& summary = corpus_.summary();
  return is_listed(view, elements_[summary.type(element.path).name], summary.name(element.path), start + 2);
}

}  // namespace xylem::reader::xpath
