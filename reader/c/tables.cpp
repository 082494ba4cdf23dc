// Asking for a table, and reading it by cell or by batch.
#include <fmt/core.h>

#include "reader/c/arrow_stream.h"
#include "reader/c/batches.h"
#include "reader/c/handles.h"
#include "reader/tables/json.h"

using namespace xylem;
using namespace xylem::c;

namespace {

static_assert(XYLEM_TYPE_TEXT == static_cast<int>(FieldType::text) &&
              XYLEM_TYPE_BOOLEAN == static_cast<int>(FieldType::boolean) &&
              XYLEM_TYPE_ANY == static_cast<int>(FieldType::any));

constexpr size_t kJsonBatchBytes = size_t{1} << 20;

xylem_table* table_of(Snapshot snapshot, const Question& question) {
  auto rows = std::make_shared<Rows>(snapshot.ask(question));
  return make_handle<xylem_table>(TableState{std::move(snapshot), question, std::move(rows)});
}

const FieldInfo& field_at(const Rows& rows, size_t field) {
  if (field >= rows.fields().size())
    misuse(fmt::format("there is no field {}; the table has {}, from 0", field, rows.fields().size()));
  return rows.fields()[field];
}

const Cell& cell_at(const Rows& rows, size_t field) {
  field_at(rows, field);
  if (rows.cells().empty()) misuse("there is no row; call xylem_table_next() first");
  return rows.cells()[field];
}

xylem_cell text_cell(const std::string& text) { return {XYLEM_TYPE_TEXT, text.c_str(), text.size()}; }

xylem_cell c_cell_of(const Cell& cell, FieldType type) {
  if (const auto* text = std::get_if<std::string>(&cell)) {
    if (type != FieldType::date) return text_cell(*text);
    return {XYLEM_TYPE_DATE, text->c_str(), text->size(), 0, seconds_of_date(*text)};
  }
  if (const auto* list = std::get_if<std::vector<std::string>>(&cell))
    return {.type = XYLEM_TYPE_LIST, .size = list->size()};
  if (const auto* integer = std::get_if<int64_t>(&cell))
    return {.type = XYLEM_TYPE_INTEGER, .integer = *integer};
  if (const auto* number = std::get_if<double>(&cell)) return {.type = XYLEM_TYPE_NUMBER, .number = *number};
  if (const auto* truth = std::get_if<bool>(&cell))
    return {.type = XYLEM_TYPE_BOOLEAN, .integer = *truth ? 1 : 0};
  return {XYLEM_TYPE_EMPTY};
}

std::string lines_of(const std::vector<std::string>& notes) {
  std::string lines;
  for (const std::string& note : notes) lines.append(note).append(1, '\n');
  return lines;
}

std::string notes_on(const Rows& rows, int notes) {
  switch (notes) {
    case XYLEM_HINTS: return lines_of(rows.hints());
    case XYLEM_WARNINGS: return lines_of(rows.warnings());
    case XYLEM_PLAN: return rows.explain();
    default: misuse(fmt::format("there are no notes of the kind {}", notes));
  }
}

/// Empty after the last row.
std::string json_batch(Rows& rows, uint64_t most, bool dates_as_seconds) {
  const std::vector<FieldInfo>& fields = rows.fields();
  std::vector<std::string> columns(fields.size());
  uint64_t taken = 0;
  for (size_t bytes = 0; taken < most && bytes < kJsonBatchBytes && next_in_batch(rows, taken); ++taken) {
    const std::span<const Cell> cells = rows.cells();
    bytes = 0;
    for (size_t i = 0; i < columns.size(); ++i) {
      columns[i] += taken == 0 ? '[' : ',';
      const auto* date = dates_as_seconds && fields[i].type == FieldType::date
                             ? std::get_if<std::string>(&cells[i])
                             : nullptr;
      date != nullptr ? reader::append_json(columns[i], seconds_of_date(*date), FieldType::number)
                      : reader::append_json(columns[i], cells[i], fields[i].type);
      bytes += columns[i].size();
    }
  }
  if (taken == 0) return {};
  std::string json = "[";
  for (const std::string& column : columns) json.append(json.size() > 1 ? "," : "").append(column) += ']';
  return json += ']';
}

}  // namespace

xylem_status xylem_ask(xylem_index* index, const char* question, const char* subject, xylem_options* options,
                       xylem_table** table) {
  return produce(table, [&] {
    return table_of(snapshot_of(index), question_with(given(question, "question"), subject, options));
  });
}

xylem_status xylem_table_again(xylem_table* table, xylem_table** other) {
  return produce(other, [&] {
    const Use<TableState> state(table);
    return table_of(state->snapshot, state->question);
  });
}

xylem_status xylem_table_width(xylem_table* table, size_t* fields) {
  return produce(fields, [&] { return Use<TableState>(table)->rows->fields().size(); });
}

xylem_status xylem_table_field(xylem_table* table, size_t field, const char** name, int* type) {
  if (type != nullptr) *type = 0;
  return produce(name, [&] {
    const Use<TableState> state(table);
    const FieldInfo& info = field_at(*state->rows, field);
    if (type != nullptr) *type = static_cast<int>(info.type);
    return info.name.c_str();
  });
}

xylem_status xylem_table_next(xylem_table* table, int* found) {
  return produce(found, [&] { return Use<TableState>(table)->rows->next() ? 1 : 0; });
}

xylem_status xylem_table_cell(xylem_table* table, size_t field, xylem_cell* cell) {
  return produce(cell, [&] {
    const Use<TableState> state(table);
    return c_cell_of(cell_at(*state->rows, field), field_at(*state->rows, field).type);
  });
}

xylem_status xylem_table_entry(xylem_table* table, size_t field, size_t entry, xylem_cell* cell) {
  return produce(cell, [&] {
    const Use<TableState> state(table);
    const auto* list = std::get_if<std::vector<std::string>>(&cell_at(*state->rows, field));
    if (list == nullptr || entry >= list->size()) misuse(fmt::format("the cell has no entry {}", entry));
    return text_cell((*list)[entry]);
  });
}

xylem_status xylem_table_item(xylem_table* table, xylem_item** item) {
  return produce(item, [&] {
    const Use<TableState> state(table);
    std::optional<Item> found = state->rows->item();
    return found ? make_handle<xylem_item>(ItemState{std::move(*found)}, state.turn()) : nullptr;
  });
}

xylem_status xylem_table_count(xylem_table* table, uint64_t* count) {
  return produce(count, [&] { return Use<TableState>(table)->rows->count(); });
}

xylem_status xylem_table_total(xylem_table* table, uint64_t* total) {
  return produce(total, [&] { return Use<TableState>(table)->rows->total(); });
}

xylem_status xylem_table_notes(xylem_table* table, int notes, const char** text) {
  return produce(text, [&] {
    const Use<TableState> state(table);
    return (state->text = notes_on(*state->rows, notes)).c_str();
  });
}

xylem_status xylem_table_json(xylem_table* table, uint64_t most, int dates_as_seconds, const char** json,
                              size_t* size) {
  if (size != nullptr) *size = 0;
  return produce(json, [&] {
    if (most == 0) misuse("`most` is 0; ask for at least one row");
    const Use<TableState> state(table);
    state->text = json_batch(*state->rows, most, dates_as_seconds != 0);
    if (size != nullptr) *size = state->text.size();
    return state->text.empty() ? nullptr : state->text.c_str();
  });
}

xylem_status xylem_table_arrow(xylem_table* table, ArrowArrayStream* stream) {
  return produce(stream, [&] {
    const Use<TableState> state(table);
    return make_arrow_stream(state->rows, state.turn());
  });
}
