// What the evaluator keeps from one context to the next: hoisted values, and the parts that take time to
// compile.
#include <algorithm>
#include <cassert>

#include "reader/xpath/evaluation/evaluator.h"
#include "reader/xpath/syntax/builders.h"

namespace xylem::reader::xpath {
namespace {

/// Each costs a look-up in the index, and a cursor while the plan runs.
constexpr size_t kMostProbedValues = 64;

/// Values of paths that climb are kept for so many different tops: `ancestor::sec` takes turns among a few.
constexpr size_t kMostKeptClimbs = 8;

Selection with_words(Selection selection, const std::vector<std::vector<std::string>>& words) {
  if (selection.computed) selection.strings = words[*selection.computed - 1];
  for (Selection& operand : selection.operands) operand = with_words(std::move(operand), words);
  return selection;
}

std::optional<Expr> constant_of(const Item& value) {
  if (value.is_date()) return Expr{.type = Type::date, .text = value.text, .number = value.number};
  if (value.type == ItemType::boolean) return std::nullopt;
  return value.type == ItemType::number ? constant(value.number) : constant(atomized(value).text);
}

}  // namespace

Hoisted& Evaluator::hoisted(const Expr& expr, const Context& context) {
  assert(expr.kind == Expr::Kind::hoisted);
  Hoisted::Inputs inputs{environment_->stamp_of(expr)};
  if (context.view != nullptr && (expr.uses_root || expr.uses_node))
    inputs.view_serial = context.view->serial();
  if (expr.climb > 0 && context.view != nullptr) return climbed(expr, inputs, context);
  if (expr.uses_node) inputs.node = context.node;
  if (expr.uses_position) inputs.position = context.position;
  if (expr.uses_size) inputs.size = context.size;
  std::list<Hoisted>& kept = memos_[expr.id].hoisted;
  if (kept.empty()) return kept.emplace_back(inputs);
  if (kept.front().inputs != inputs) kept.front() = {inputs};
  return kept.front();
}

Hoisted& Evaluator::climbed(const Expr& expr, const Hoisted::Inputs& inputs, const Context& context) {
  const std::span steps(expr.operands[0].steps);
  auto top = node_sets_.lend();
  top->push_back(context.node);
  follow(steps.first(expr.climb), *context.view, *top);
  std::list<Hoisted>& kept = memos_[expr.id].hoisted;  // the last used first
  if (!kept.empty() && kept.front().inputs != inputs) kept.clear();
  const auto found = std::ranges::find(kept, *top, &Hoisted::climbed);
  if (found != kept.end()) {
    kept.splice(kept.begin(), kept, found);
    return kept.front();
  }
  NodeSet nodes = *top;
  follow(steps.subspan(expr.climb), *context.view, nodes);
  if (kept.size() == kMostKeptClimbs) kept.pop_back();
  return kept.emplace_front(inputs, *top, std::move(nodes));
}

const NodeSet& Evaluator::hoisted_nodes(const Expr& expr, const Context& context) {
  Hoisted& value = hoisted(expr, context);
  if (!value.nodes) {
    NodeSet nodes;
    select(expr.operands[0], context, nodes);
    value.nodes = std::move(nodes);
  }
  return *value.nodes;
}

FullText& Evaluator::full_text(const Expr& contains_text, Corpus& corpus, const Context& context) {
  std::vector<std::vector<std::string>> words;
  for (const Expr& computed : std::span(contains_text.operands).subspan(1)) {
    std::vector<std::string>& strings = words.emplace_back();
    MemoryBudget::Share share(&environment_->budget());
    visit_strings(computed, context, [&](std::string_view text) {
      share.add(sizeof(FullText) + text.size());
      strings.emplace_back(text);
      return true;
    });
  }
  Memo& memo = memos_[contains_text.id];
  if (!memo.full_text || &memo.full_text->corpus() != &corpus || memo.words != words) {
    memo.full_text = site(contains_text).blame([&] {
      return std::make_unique<FullText>(with_words(*contains_text.selection, words), corpus);
    });
    memo.words = std::move(words);
  }
  return *memo.full_text;
}

const Regex& Evaluator::regex(const Expr& call, std::string_view pattern, std::string_view flags) {
  std::unique_ptr<Regex>& kept = memos_[call.id].regex;
  if (!kept || !kept->is(pattern, flags))
    kept = site(call.operands[1]).blame([&] { return std::make_unique<Regex>(pattern, flags); });
  return *kept;
}

const std::vector<Expr>* Evaluator::known_values(const Expr& condition, const Expr& operand) {
  assert(operand.is_universal());
  Memo& memo = memos_[condition.id];
  const uint64_t stamp = environment_->stamp_of(operand);
  if (memo.known && memo.known->stamp == stamp) return memo.known->usable ? &memo.known->values : nullptr;
  memo.value_test.emplace();
  memo.known = std::make_unique<KnownValues>(KnownValues{&operand, stamp});
  std::vector<Expr>& values = memo.known->values;
  try {
    for (ItemStream all = compared_items(operand, {}); const Item* item = all.next();) {
      std::optional<Expr> value = constant_of(*item);
      if (!value || values.size() == kMostProbedValues) return nullptr;
      values.push_back(std::move(*value));
    }
  } catch (const Error& error) {
    if (!is_of_values(error)) throw;
    return nullptr;
  }
  memo.known->usable = true;
  if (values.size() == 1) memo.value_test = ValueTest::of(condition, *corpus_, &values[0]);
  return &values;
}

}  // namespace xylem::reader::xpath
