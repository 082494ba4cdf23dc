#include "formats/output/rows.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <stdexcept>

#include "formats/output/escape.h"
#include "formats/output/find_byte.h"

namespace xylem::formats {
namespace {

constexpr size_t kFlushSize = 64 << 10;

template <class Number, class... Style>
void append_digits(std::string& out, Number number, Style... style) {
  char digits[48];
  out.append(digits, std::to_chars(digits, std::end(digits), number, style...).ptr);
}

bool is_plain_number(std::string_view text) {
  if (text.starts_with('+') || text.starts_with('-')) text.remove_prefix(1);
  if (text.empty() || (text[0] != '.' && (text[0] < '0' || text[0] > '9'))) return false;
  double number = 0;
  return std::from_chars(text.data(), text.data() + text.size(), number).ptr == text.data() + text.size();
}

/// Spreadsheets pass over white space before they look for a formula.
bool looks_like_formula(std::string_view text) {
  const auto first =
      std::ranges::find_if(text, [](char c) { return c != ' ' && c != '\t' && c != '\r' && c != '\n'; });
  if (first == text.end()) return false;
  const char c = *first;
  return (c == '=' || c == '+' || c == '-' || c == '@') && !is_plain_number(text);
}

/// Besides what RFC 4180 asks for: other locales' separators, the empty string, which PostgreSQL would take
/// for null, and its end-of-data mark.
bool needs_quotes(std::string_view text) {
  const auto is_special = [](auto c) {
    return c == ',' || c == '"' || c == ';' || c == '\n' || c == '\r' || c == '\t';
  };
  return text.empty() || text == "\\." || find_byte(text, 0, is_special) < text.size();
}

}  // namespace

std::string format_number(double number) {
  if (std::isnan(number)) return "NaN";
  if (std::isinf(number)) return number > 0 ? "Infinity" : "-Infinity";
  if (number == 0) return "0";
  const bool moderate = std::abs(number) >= 1e-7 && std::abs(number) < 1e21;
  std::string text;
  append_digits(text, number, moderate ? std::chars_format::fixed : std::chars_format::scientific);
  return text;
}

RowWriter::RowWriter(std::function<void(std::string_view)> sink, RowFormat format,
                     std::vector<std::string> columns, bool raw)
    : sink_(std::move(sink)), format_(format), raw_(raw) {
  std::vector<OutputCell> header;
  for (std::string& column : columns) {
    std::string lead_in = lead_ins_.empty()                                       ? ""
                          : format == RowFormat::text || format == RowFormat::tsv ? "\t"
                                                                                  : ",";
    if (is_json()) {
      append_json_string(lead_in, column);
      lead_in += ':';
    }
    lead_ins_.push_back(std::move(lead_in));
    header.emplace_back(std::move(column));
  }
  if (format == RowFormat::csv || format == RowFormat::tsv) write(header);
}

void RowWriter::write(std::span<const OutputCell> cells) {
  if (cells.size() != lead_ins_.size()) throw std::logic_error("a row needs one cell for each column");
  if (format_ == RowFormat::json) buffer_ += has_rows_ ? ",\n" : "[\n";
  has_rows_ = true;
  if (is_json()) buffer_ += '{';
  for (size_t i = 0; i < cells.size(); ++i) {
    buffer_ += lead_ins_[i];
    switch (format_) {
      case RowFormat::text: append_terminal_safe(buffer_, plain_text(cells[i]), false); break;
      case RowFormat::jsonl:
      case RowFormat::json: append_json(cells[i]); break;
      case RowFormat::tsv: append_tsv(cells[i]); break;
      case RowFormat::csv: append_csv(cells[i]); break;
    }
  }
  if (is_json()) buffer_ += '}';
  if (format_ != RowFormat::json) buffer_ += '\n';
  if (buffer_.size() >= kFlushSize) flush();
}

void RowWriter::finish() {
  if (format_ == RowFormat::json) buffer_ += has_rows_ ? "\n]\n" : "[]\n";
  flush();
}

void RowWriter::flush() {
  if (!buffer_.empty()) sink_(buffer_);
  buffer_.clear();
}

/// The result lasts until the next call.
std::string_view RowWriter::plain_text(const OutputCell& cell) {
  if (const auto* view = std::get_if<std::string_view>(&cell.value)) return *view;
  if (const auto* text = std::get_if<std::string>(&cell.value)) return *text;
  if (const auto* json = std::get_if<OutputCell::Json>(&cell.value)) return json->text;
  if (const auto* truth = std::get_if<bool>(&cell.value)) return *truth ? "true" : "false";
  scratch_.clear();
  if (const auto* number = std::get_if<int64_t>(&cell.value)) append_digits(scratch_, *number);
  if (const auto* number = std::get_if<uint64_t>(&cell.value)) append_digits(scratch_, *number);
  if (const auto* number = std::get_if<double>(&cell.value)) scratch_ += format_number(*number);
  if (const auto* list = std::get_if<OutputCell::List>(&cell.value); list != nullptr && !list->empty()) {
    for (const std::string& item : *list) (scratch_ += item) += ' ';
    scratch_.pop_back();
  }
  return scratch_;
}

void RowWriter::append_json(const OutputCell& cell) {
  const auto* number = std::get_if<double>(&cell.value);
  if (std::holds_alternative<std::monostate>(cell.value)) {
    buffer_ += "null";
  } else if (const auto* list = std::get_if<OutputCell::List>(&cell.value)) {
    buffer_ += '[';
    for (const std::string& item : *list) {
      if (&item != list->data()) buffer_ += ',';
      append_json_string(buffer_, item);
    }
    buffer_ += ']';
  } else if (std::holds_alternative<std::string_view>(cell.value) ||
             std::holds_alternative<std::string>(cell.value) ||
             (number != nullptr && !std::isfinite(*number))) {
    append_json_string(buffer_, plain_text(cell));
  } else {
    buffer_ += plain_text(cell);
  }
}

void RowWriter::append_csv(const OutputCell& cell) {
  // An empty line would be no row at all.
  if (std::holds_alternative<std::monostate>(cell.value) && lead_ins_.size() > 1) return;
  const std::string_view text = plain_text(cell);
  const bool quoted = needs_quotes(text);
  if (quoted) buffer_ += '"';
  if (!raw_ && looks_like_formula(text)) buffer_ += '\'';
  append_quotes_doubled(text, true);
  if (quoted) buffer_ += '"';
}

/// A row is always one line. A spreadsheet takes a cell that starts with a quote for a quoted one, which
/// could run on through the next rows, so such a cell is quoted in fact.
void RowWriter::append_tsv(const OutputCell& cell) {
  const std::string_view text = plain_text(cell);
  if (text.starts_with('"') || (text.empty() && lead_ins_.size() == 1)) {
    buffer_ += '"';
    append_quotes_doubled(text, false);
    buffer_ += '"';
    return;
  }
  if (!raw_ && looks_like_formula(text)) buffer_ += '\'';
  append_terminal_safe(buffer_, text, false);
}

void RowWriter::append_quotes_doubled(std::string_view text, bool keep_newlines) {
  for (;;) {
    const size_t quote = text.find('"');
    if (raw_ && keep_newlines) {
      append_valid_utf8(buffer_, text.substr(0, quote));
    } else {
      append_terminal_safe(buffer_, text.substr(0, quote), keep_newlines);
    }
    if (quote == std::string_view::npos) break;
    buffer_ += "\"\"";
    text.remove_prefix(quote + 1);
  }
}

}  // namespace xylem::formats
