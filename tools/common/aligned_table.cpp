#include "tools/common/aligned_table.h"

#include <fmt/core.h>

#include <algorithm>

#include "formats/output/escape.h"
#include "formats/output/width.h"
#include "tools/common/console.h"
#include "tools/common/screen.h"

namespace xylem::tools {
namespace {

constexpr size_t kRowsHeld = 500;
constexpr size_t kGap = 2;
constexpr size_t kLeastWidth = 8;

/// Of the spare room, a column takes this much, in case later rows are wider than those held back.
constexpr size_t kSlack = 12;

std::string shown_text(const Cell& cell, const FieldInfo& field) {
  if (const auto* text = std::get_if<std::string>(&cell))
    return field.type == FieldType::name ? formats::escape_name(*text) : on_one_line(*text);
  if (const auto* list = std::get_if<std::vector<std::string>>(&cell)) {
    std::string joined;
    for (const std::string& item : *list)
      joined.append(&item == list->data() ? "" : field.type == FieldType::tokens ? " " : "; ").append(item);
    return on_one_line(joined);
  }
  if (const auto* number = std::get_if<double>(&cell))
    return field.name == "score" ? fmt::format("{:.2f}", *number) : to_string(Item(*number));
  if (const auto* integer = std::get_if<int64_t>(&cell)) return std::to_string(*integer);
  if (const auto* truth = std::get_if<bool>(&cell)) return *truth ? "true" : "false";
  return "";
}

bool holds_no_words(const Cell& cell) {
  return std::holds_alternative<std::monostate>(cell) || std::holds_alternative<int64_t>(cell) ||
         std::holds_alternative<double>(cell);
}

}  // namespace

AlignedTable::AlignedTable(const std::vector<FieldInfo>& fields) {
  Line& header = held_.emplace_back();
  for (const FieldInfo& field : fields) {
    header.push_back(on_one_line(field.name));
    columns_.push_back({field, std::max<size_t>(formats::display_width(header.back()), 1),
                        field.type == FieldType::integer || field.type == FieldType::number ||
                            field.type == FieldType::any});
  }
}

void AlignedTable::add(std::span<const Cell> cells) {
  Line line;
  for (Column& column : columns_) {
    const Cell& cell = cells[line.size()];
    line.push_back(shown_text(cell, column.field));
    if (has_widths_) continue;
    column.width = std::max(column.width, formats::display_width(line.back()));
    column.is_numeric = column.is_numeric && holds_no_words(cell);
  }
  if (has_widths_) return print(laid_out(line) + '\n');
  held_.push_back(std::move(line));
  if (held_.size() <= kRowsHeld) return;
  for (Column& column : columns_) column.width += column.is_numeric ? 1 : kSlack;
  print_held();
}

void AlignedTable::finish() {
  if (held_.size() > 1) print_held();
  if (!has_cut_) return;
  flush_output();
  note("Cells are cut to fit the window. `| cat` shows them whole.");
}

/// The widest columns give way first. Numbers never do.
void AlignedTable::fit_to_window() {
  const size_t window = window_width();
  const auto total_with = [this](size_t most) {
    size_t total = kGap * (columns_.size() - 1);
    for (const Column& column : columns_)
      total += column.is_numeric ? column.width : std::min(column.width, most);
    return total;
  };
  size_t most = std::max(window, kLeastWidth);
  while (most > kLeastWidth && total_with(most) > window) --most;
  const size_t spare = window - std::min(window, total_with(most));
  for (Column& column : columns_) {
    if (!column.is_numeric) column.width = std::min(column.width, most);
  }
  if (!columns_.back().is_numeric) columns_.back().width += spare;
}

void AlignedTable::print_held() {
  fit_to_window();
  has_widths_ = true;
  print_styled("1", laid_out(held_.front()));
  print("\n");
  for (size_t i = 1; i < held_.size(); ++i) print(laid_out(held_[i]) + '\n');
  held_.clear();
}

std::string AlignedTable::laid_out(const Line& line) {
  std::string out;
  for (size_t i = 0; i < line.size(); ++i) {
    const Column& column = columns_[i];
    // The end of a path tells more than its start.
    const std::string text = column.is_numeric             ? line[i]
                             : column.field.name == "path" ? keep_end(line[i], column.width)
                                                           : keep_start(line[i], column.width);
    has_cut_ = has_cut_ || text != line[i];
    const std::string padding(column.width - std::min(column.width, formats::display_width(text)), ' ');
    out.append(column.is_numeric ? padding + text : text + padding).append(kGap, ' ');
  }
  out.erase(out.find_last_not_of(' ') + 1);
  return out;
}

}  // namespace xylem::tools
