// Reading cursors, and the items that they give.
#include <fmt/core.h>

#include "reader/c/handles.h"

using namespace xylem;
using namespace xylem::c;

namespace {

/// After a failure, a query's state says nothing about what is left, so the failure is all that it gives.
template <class Read>
auto read_results(CursorState& cursor, Read read) {
  if (cursor.failure) std::rethrow_exception(cursor.failure);
  try {
    return read(*cursor.results);
  } catch (...) {
    cursor.failure = std::current_exception();
    throw;
  }
}

std::optional<ItemState> take_next(CursorState& cursor) {
  std::optional<ItemState> next;
  if (cursor.results) {
    std::optional<Item> item = read_results(cursor, [](Results& results) { return results.next(); });
    if (item) next = ItemState{std::move(*item)};
  } else if (!cursor.ready.empty()) {
    next = std::move(cursor.ready.front());
    cursor.ready.pop_front();
  }
  return next;
}

const Node& node_of(const Item& item) {
  if (!std::holds_alternative<Node>(item)) misuse("the item is a value, not a node; see xylem_kind()");
  return std::get<Node>(item);
}

int kind_of(const Item& item) {
  if (std::holds_alternative<bool>(item)) return XYLEM_BOOLEAN;
  if (std::holds_alternative<double>(item)) return XYLEM_NUMBER;
  if (std::holds_alternative<std::string>(item)) return XYLEM_STRING;
  static_assert(XYLEM_DOCUMENT + static_cast<int>(NodeKind::namespace_node) == XYLEM_NAMESPACE);
  return XYLEM_DOCUMENT + static_cast<int>(node_of(item).kind());
}

std::string field_of(const Item& item, int field) {
  switch (field) {
    case XYLEM_STRING_VALUE: return to_string(item);
    case XYLEM_DOCUMENT_NAME: return node_of(item).document();
    case XYLEM_LABEL: return node_of(item).label();
    case XYLEM_PATH: return node_of(item).path();
    case XYLEM_NAME: return node_of(item).name();
    case XYLEM_NAMESPACE_URI: return node_of(item).namespace_uri();
    case XYLEM_BYTES: return node_of(item).bytes();
    case XYLEM_XML: return node_of(item).xml();
    case XYLEM_PLAIN_TEXT: return node_of(item).plain_text();
    case XYLEM_SNIPPET: misuse("only the hits of a search have snippets");
    default: misuse(fmt::format("there is no field {}", field));
  }
}

std::optional<Node> neighbour(const Node& node, int direction) {
  switch (direction) {
    case XYLEM_PARENT: return node.parent();
    case XYLEM_FIRST_CHILD: return node.first_child();
    case XYLEM_NEXT_SIBLING: return node.next_sibling();
    case XYLEM_PREVIOUS_SIBLING: return node.previous_sibling();
    default: misuse(fmt::format("there is no direction {}", direction));
  }
}

}  // namespace

xylem_status xylem_next(xylem_cursor* cursor, xylem_item** item) {
  return produce(item, [&] {
    const Use<CursorState> state(cursor);
    std::optional<ItemState> next = take_next(*state);
    return next ? make_handle<xylem_item>(std::move(*next), state.turn()) : nullptr;
  });
}

xylem_status xylem_count(xylem_cursor* cursor, uint64_t* count) {
  return produce(count, [&]() -> uint64_t {
    const Use<CursorState> state(cursor);
    if (!state->results) return std::exchange(state->ready, {}).size();
    const uint64_t remaining = read_results(*state, [](Results& results) { return results.count(); });
    state->results.reset();
    return remaining;
  });
}

xylem_status xylem_kind(xylem_item* item, int* kind) {
  return produce(kind, [&] { return kind_of(Use<ItemState>(item)->item); });
}

xylem_status xylem_field(xylem_item* item, int field, const char** text, size_t* size) {
  if (size != nullptr) *size = 0;
  return produce(text, [&] {
    const Use<ItemState> state(item);
    auto kept = state->fields.find(field);
    if (kept == state->fields.end()) kept = state->fields.emplace(field, field_of(state->item, field)).first;
    if (size != nullptr) *size = kept->second.size();
    return kept->second.c_str();
  });
}

xylem_status xylem_number(xylem_item* item, double* number) {
  return produce(number, [&] {
    const Use<ItemState> state(item);
    if (const auto* truth = std::get_if<bool>(&state->item)) return *truth ? 1.0 : 0.0;
    if (const auto* value = std::get_if<double>(&state->item)) return *value;
    if (!state->score) misuse("the item is no number, boolean or hit; see xylem_kind()");
    return *state->score;
  });
}

xylem_status xylem_walk(xylem_item* node, int direction, xylem_item** other) {
  return produce(other, [&] {
    const Use<ItemState> state(node);
    std::optional<Node> found = neighbour(node_of(state->item), direction);
    return found ? make_handle<xylem_item>(ItemState{std::move(*found)}, state.turn()) : nullptr;
  });
}

xylem_status xylem_attribute(xylem_item* node, const char* name, xylem_item** attribute) {
  return produce(attribute, [&]() -> xylem_item* {
    const std::string_view wanted = given(name, "name");
    const Use<ItemState> state(node);
    for (Node& found : node_of(state->item).attributes()) {
      if (found.name() == wanted) return make_handle<xylem_item>(ItemState{std::move(found)}, state.turn());
    }
    return nullptr;
  });
}

xylem_status xylem_attributes(xylem_item* node, xylem_cursor** attributes) {
  return produce(attributes, [&] {
    const Use<ItemState> state(node);
    CursorState cursor;
    for (Node& found : node_of(state->item).attributes()) cursor.ready.push_back({std::move(found)});
    return make_handle<xylem_cursor>(std::move(cursor), state.turn());
  });
}

xylem_status xylem_query_from(xylem_item* node, const char* xpath, xylem_options* options,
                              xylem_cursor** items) {
  return produce(items, [&] {
    const SearchOptions chosen = cursor_options(options);
    const Use<ItemState> state(node);
    CursorState cursor;
    for (Item& found : node_of(state->item).query(given(xpath, "xpath"), chosen))
      cursor.ready.push_back({std::move(found)});
    return make_handle<xylem_cursor>(std::move(cursor), state.turn());
  });
}
