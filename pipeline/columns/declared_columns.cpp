#include "pipeline/columns/declared_columns.h"

#include <algorithm>

#include "reader/api/unknown_name.h"
#include "reader/columns/definition.h"

namespace xylem::pipeline {

using indexfmt::Column;

namespace {

void put_column(std::vector<Column>& columns, Column column) {
  reader::check_index_column(column);
  const auto namesake = std::ranges::find(columns, column.name, &Column::name);
  (namesake != columns.end() ? *namesake : columns.emplace_back()) = std::move(column);
}

void drop_column(std::vector<Column>& columns, const std::string& name) {
  if (std::erase_if(columns, [&](const Column& column) { return column.name == name; }) > 0) return;
  std::vector<std::string_view> known;
  known.reserve(columns.size());
  for (const Column& column : columns) known.emplace_back(column.name);
  if (known.empty()) throw Error(ErrorCode::usage, "the index has no columns to drop");
  reader::throw_unknown("column", name, known);
}

}  // namespace

void declare_columns(std::vector<Column>& columns, const formats::Config& config,
                     const formats::Config& earlier) {
  if (!config.column) return;
  for (const formats::ColumnSetting& setting : *config.column) {
    if (earlier.column && std::ranges::find(*earlier.column, setting) != earlier.column->end()) continue;
    put_column(columns, reader::make_column(setting.name, setting.type, setting.path));
  }
}

void change_columns(std::vector<Column>& columns, const ColumnChanges& changes) {
  if (!changes.preset.empty())
    declare_columns(columns, formats::parse_config(formats::preset_text(changes.preset), changes.preset));
  for (const std::string& name : changes.drop) drop_column(columns, name);
  for (const std::string& declaration : changes.add) put_column(columns, reader::parse_column(declaration));
}

}  // namespace xylem::pipeline
