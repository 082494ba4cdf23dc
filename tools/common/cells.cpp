#include "tools/common/cells.h"

#include "formats/output/escape.h"

namespace xylem::tools {

formats::OutputCell printable(const Cell& cell, FieldType type, formats::RowFormat format) {
  using formats::RowFormat;
  if (const auto* text = std::get_if<std::string>(&cell)) {
    if (type == FieldType::name) return formats::escape_name(*text);
    return type == FieldType::json ? formats::OutputCell::Json{*text}
                                   : formats::OutputCell(std::string_view(*text));
  }
  if (const auto* list = std::get_if<std::vector<std::string>>(&cell)) {
    if (type == FieldType::tokens || format == RowFormat::jsonl || format == RowFormat::json) return *list;
    if (list->empty()) return nullptr;
    std::string joined;
    for (const std::string& item : *list) joined.append(&item == list->data() ? "" : "; ").append(item);
    return joined;
  }
  if (const auto* number = std::get_if<double>(&cell)) {
    // As text, the value of an expression is spelled as XPath spells it.
    return type == FieldType::any && format == RowFormat::text ? to_string(Item(*number))
                                                               : formats::OutputCell(*number);
  }
  if (const auto* integer = std::get_if<int64_t>(&cell)) return *integer;
  if (const auto* truth = std::get_if<bool>(&cell)) return *truth;
  return nullptr;
}

void set_typed_option(Question& question, std::string_view name, const std::string& value) {
  question.set(name, name == "doc" ? formats::unescape_name(value) : value);
}

}  // namespace xylem::tools
