// The functions that pick, count and arrange the items of a sequence. All stream but reverse() and sort().
#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>
#include <set>
#include <unordered_set>

#include "reader/xpath/functions/call.h"
#include "reader/xpath/functions/strings.h"
#include "reader/xpath/sequences/values.h"

namespace xylem::reader::xpath {
namespace {

ItemStream values_in(ItemStream all) {
  while (const Item* item = all.next()) {
    const Item value = atomized(*item);
    co_yield value;
  }
}

ItemStream distinct_values(Call call) {
  // The text of a node set is bounded by the documents.
  MemoryBudget::Share share(call.expr.operands[0].is_set() ? nullptr : &call.budget());
  std::unordered_set<std::string> texts;
  std::set<std::pair<ItemType, std::optional<double>>> others;
  ItemStream all = values_in(call.items(0));
  while (const Item* value = all.next()) {
    const std::optional<double> number =
        std::isnan(value->number) ? std::nullopt : std::optional(value->number);
    if (!(value->is_text() ? texts.insert(value->text).second : others.emplace(value->type, number).second))
      continue;
    share.add(kHashEntryBytes + value->text.size());
    co_yield *value;
  }
}

/// The items whose position is in [first, end).
ItemStream between(ItemStream all, double first, double end) {
  if (std::isnan(first) || end <= first) co_return;
  for (uint64_t position = 1; static_cast<double>(position) < end; ++position) {
    const Item* item = all.next();
    if (item == nullptr) break;
    if (static_cast<double>(position) >= first) co_yield *item;
  }
}

ItemStream subsequence(const Call& call) {
  const double first = round_number(call.number(1));
  const double end = call.has(2) ? first + round_number(call.number(2)) : HUGE_VAL;
  return between(call.items(0), first, end);
}

double position_argument(const Call& call) {
  const double position = call.number(1);
  if (position != std::floor(position)) call.site(1).fail("XPTY0004", "a position must be a whole number");
  return position;
}

ItemStream without_position(Call call) {
  const double removed = position_argument(call);
  ItemStream all = call.items(0);
  for (uint64_t position = 1; const Item* item = all.next(); ++position) {
    if (static_cast<double>(position) != removed) co_yield *item;
  }
}

ItemStream with_insertion(Call call) {
  const double before = position_argument(call);
  ItemStream all = call.items(0);
  for (uint64_t position = 1; static_cast<double>(position) < before; ++position) {
    const Item* item = all.next();
    if (item == nullptr) break;
    co_yield *item;
  }
  ItemStream inserted = call.items(2);
  while (const Item* item = inserted.next()) co_yield *item;
  while (const Item* item = all.next()) co_yield *item;
}

ItemStream positions_of(Call call) {
  const std::optional<Item> sought = call.value(1);
  if (!sought) call.site(1).fail("XPTY0004", "index-of() needs a value to look for, and this gives none");
  Item position = Item::of_number(0);
  ItemStream all = values_in(call.items(0));
  while (const Item* value = all.next()) {
    ++position.number;
    if (try_order(*value, *sought) == std::partial_ordering::equivalent) co_yield position;
  }
}

ItemStream reversed(Call call) {
  HeldSequence all(call.items(0), call.budget());
  std::ranges::reverse(all.all());
  ItemStream items = all.items(call.evaluator.corpus());
  while (const Item* item = items.next()) co_yield *item;
}

/// NaN comes first. REQUIRES: they can be compared.
bool sorts_before(const Item& left, const Item& right) {
  if (std::isnan(left.number) || std::isnan(right.number)) return !std::isnan(right.number);
  return std::is_lt(*try_order(left, right));
}

ItemStream sorted(Call call) {
  HeldSequence all(call.items(0), call.budget());
  HeldSequence texts(values_in(all.items(call.evaluator.corpus())), call.budget());
  const std::deque<Item>& keys = call.expr.may_be(ItemType::node) ? texts.all() : all.all();
  for (const Item& key : keys) order(keys.front(), key, call.site(0));
  std::vector<uint32_t> places(keys.size());
  std::iota(places.begin(), places.end(), 0);
  std::ranges::stable_sort(places, [&](uint32_t left, uint32_t right) {
    call.poll();
    return sorts_before(keys[left], keys[right]);
  });
  for (size_t i = 0; i < places.size(); ++i) {
    call.poll();
    if (i > 0) leave(*all.at(places[i - 1]), *all.at(places[i]));
    co_yield *all.at(places[i]);
  }
}

ItemStream at_most_one(const Call& call) {
  const bool may_be_empty = call.expr.function == Function::zero_or_one;
  const char* code = may_be_empty ? "FORG0003" : "FORG0005";
  ItemStream all = call.items(0);
  const Item* first = all.next();
  if (first == nullptr && may_be_empty) return {};
  if (first == nullptr) call.site(0).fail(code, "this gives no item, and exactly one is wanted");
  Item only = *first;
  if (all.next() != nullptr) call.site(0).fail(code, "this gives several items where one is wanted");
  return only;
}

ItemStream at_least_one(Call call) {
  ItemStream all = call.items(0);
  const Item* item = all.next();
  if (item == nullptr) call.site(0).fail("FORG0004", "this gives no item, and at least one is wanted");
  for (; item != nullptr; item = all.next()) co_yield *item;
}

}  // namespace

ItemStream call_on_sequence(const Call& call) {
  switch (call.expr.function) {
    case Function::data: return values_in(call.items(0));
    case Function::distinct_values: return distinct_values(call);
    case Function::index_of: return positions_of(call);
    case Function::insert_before: return with_insertion(call);
    case Function::one_or_more: return at_least_one(call);
    case Function::remove: return without_position(call);
    case Function::reverse: return reversed(call);
    case Function::sort: return sorted(call);
    case Function::subsequence: return subsequence(call);
    case Function::tail: return between(call.items(0), 2, HUGE_VAL);
    default:
      assert(call.expr.function == Function::exactly_one || call.expr.function == Function::zero_or_one);
      return at_most_one(call);
  }
}

}  // namespace xylem::reader::xpath
