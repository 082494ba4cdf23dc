// Tables as commands print them: tab-separated text, JSON Lines, one JSON array, CSV or TSV.
#pragma once

#include <concepts>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace xylem::formats {

enum class RowFormat { text, jsonl, json, csv, tsv };

/// One value of a row. A cell owns a `std::string` that it is given, and only borrows a view or a literal.
struct OutputCell {
  /// A JSON value on one line, with its strings written by `append_json_string`.
  struct Json {
    std::string text;
  };
  using List = std::vector<std::string>;

  OutputCell() = default;
  OutputCell(std::nullptr_t) {}
  OutputCell(bool truth) : value(truth) {}
  OutputCell(std::signed_integral auto number) : value(int64_t{number}) {}
  OutputCell(std::unsigned_integral auto number) : value(uint64_t{number}) {}
  OutputCell(double number) : value(number) {}
  OutputCell(const char* text) : value(std::string_view(text)) {}
  OutputCell(std::string_view text) : value(text) {}
  OutputCell(std::string text) : value(std::move(text)) {}
  OutputCell(List list) : value(std::move(list)) {}
  OutputCell(Json json) : value(std::move(json)) {}

  std::variant<std::monostate, bool, int64_t, uint64_t, double, std::string_view, std::string, List, Json>
      value;
};

/// The shortest digits that read back as `number`; or `NaN`, `Infinity` or `-Infinity`.
std::string format_number(double number);

/// Outside JSON, null is an empty cell and a list is joined by spaces. CSV and TSV have a header.
class RowWriter {
 public:
  /// `raw` is for a table that a database reads: formulas are not guarded, and in CSV control characters
  /// stay.
  RowWriter(std::function<void(std::string_view)> sink, RowFormat format, std::vector<std::string> columns,
            bool raw);

  /// `cells` holds one value for each column.
  void write(std::span<const OutputCell> cells);

  /// Ends the table, and hands over the rows that are still buffered.
  void finish();

 private:
  void append_json(const OutputCell& cell);
  void append_csv(const OutputCell& cell);
  void append_tsv(const OutputCell& cell);
  void append_quotes_doubled(std::string_view text, bool keep_newlines);
  bool is_json() const { return format_ == RowFormat::jsonl || format_ == RowFormat::json; }
  void flush();
  std::string_view plain_text(const OutputCell& cell);

  std::function<void(std::string_view)> sink_;
  RowFormat format_;
  bool raw_;
  bool has_rows_ = false;
  std::vector<std::string> lead_ins_;  ///< what stands before each cell of a row
  std::string buffer_;
  std::string scratch_;
};

}  // namespace xylem::formats
