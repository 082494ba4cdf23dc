#include "reader/columns/column_evaluator.h"

#include <fmt/core.h>

#include "indexfmt/text/typed_value.h"
#include "reader/tables/field.h"
#include "reader/view/plain_text.h"

namespace xylem::reader {

using namespace indexfmt;

namespace {

constexpr size_t kMostExampleBytes = 60;

RelativeExpression compiled(const std::shared_ptr<Corpus>& corpus, const Column& column,
                            const QueryOptions& options) {
  try {
    return {corpus, column.path, options};
  } catch (const Error& error) {
    throw Error(error.code(), fmt::format("in the column '{}': {}", column.name, error.what()));
  }
}

void append_item(DocumentView& view, const RelativeExpression::Item& item, std::string& out) {
  if (const auto* node = std::get_if<NodeRef>(&item)) {
    append_plain_text(view, *node, out, kMostCellBytes);
  } else if (const auto* text = std::get_if<std::string_view>(&item)) {
    append_collapsed(*text, out);
  } else if (const auto* truth = std::get_if<bool>(&item)) {
    out += *truth ? "true" : "false";
  } else {
    out += format_number(std::get<double>(item));
  }
}

bool is_fault_of_expression(ErrorCode code) {
  return code == ErrorCode::syntax || code == ErrorCode::usage || code == ErrorCode::limit ||
         code == ErrorCode::bad_input;
}

}  // namespace

void CellFaults::add(const CellFaults& later) {
  if (count == 0) example = later.example;
  count += later.count;
}

std::optional<std::string> CellFaults::warning(const Column& column) const {
  if (count == 0) return std::nullopt;
  return fmt::format("the column '{}' has {} empty cell{} where its value could not be taken; {}",
                     column.name, count, count == 1 ? "" : "s", example);
}

ColumnEvaluator::ColumnEvaluator(const std::shared_ptr<Corpus>& corpus, const Column& column,
                                 const QueryOptions& options)
    : column_(&column), expression_(compiled(corpus, column, options)) {}

void ColumnEvaluator::note_fault(DocumentView& view, std::string_view what) {
  if (faults_.count++ == 0)
    faults_.example = fmt::format("in {}, {}", view.corpus().catalog().name(view.id()), what);
}

void ColumnEvaluator::gather(DocumentView& view, NodeRef context, Keys& keys) {
  const ColumnType type = column_->type;
  size_t bytes = 0;
  keys.clear();
  expression_.for_each_item(view, context, [&](const RelativeExpression::Item& item) {
    if (type == ColumnType::text && !keys.empty()) {
      keys.back() += "; ";
    } else {
      keys.emplace_back();
    }
    append_item(view, item, keys.back());
    bytes = keys.back().size() + (type == ColumnType::list ? bytes + sizeof(std::string) : 0);
    if (bytes > kMostCellBytes)
      throw Error(ErrorCode::limit, fmt::format("its cell is past the limit of {} MB", kMostCellBytes >> 20));
    return type == ColumnType::text || type == ColumnType::list;
  });
  if (type == ColumnType::text || type == ColumnType::list || keys.empty()) return;
  if (std::optional<std::string> key = parse_key(type, keys.back())) {
    keys.back() = std::move(*key);
    return;
  }
  // Blank text is no value at all, and nor is the number() of nothing.
  if (!keys.back().empty() && (keys.back() != "NaN" || expression_.yields_nodes())) {
    note_fault(view, fmt::format("'{}' is no {}", clipped(keys.back(), kMostExampleBytes), type_name(type)));
  }
  keys.clear();
}

void ColumnEvaluator::evaluate(DocumentView& view, NodeRef context, Keys& keys) {
  try {
    gather(view, context, keys);
  } catch (const Error& error) {
    if (!is_fault_of_expression(error.code())) throw;
    throw Error(error.code(), fmt::format("in the column '{}' of {}: {}", column_->name,
                                          view.corpus().catalog().name(view.id()), error.what()));
  }
}

void ColumnEvaluator::evaluate_leniently(DocumentView& view, NodeRef context, Keys& keys) {
  try {
    gather(view, context, keys);
  } catch (const Error& error) {
    if (!is_fault_of_expression(error.code())) throw;
    keys.clear();
    note_fault(view, error.what());
  }
}

FieldType field_type_of(ColumnType type) {
  constexpr std::array kTypes = {FieldType::text,   FieldType::list, FieldType::integer,
                                 FieldType::number, FieldType::date, FieldType::boolean};
  return kTypes[static_cast<size_t>(type)];
}

Cell value_of(ColumnType type, std::string key) {
  switch (type) {
    case ColumnType::integer: return integer_of_key(key);
    case ColumnType::number: return number_of_key(key);
    case ColumnType::boolean: return key == "1";
    case ColumnType::date: return std::move(key.erase(0, kNumericKeyBytes));
    default: return key;
  }
}

Cell cell_of(ColumnType type, Keys& keys) {
  if (type == ColumnType::list) return std::move(keys);
  return keys.empty() ? Cell() : value_of(type, std::move(keys.front()));
}

}  // namespace xylem::reader
