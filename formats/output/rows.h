// Tables as commands print them: tab-separated text, JSON Lines or CSV.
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

enum class RowFormat { text, jsonl, csv };

/// One value of a row. A cell owns a `std::string` that it is given, and only borrows a view or a literal.
struct Cell {
  /// A JSON value on one line, with its strings written by `append_json_string`.
  struct Json {
    std::string text;
  };
  using List = std::vector<std::string>;

  Cell() = default;
  Cell(std::nullptr_t) {}
  Cell(bool truth) : value(truth) {}
  Cell(std::signed_integral auto number) : value(int64_t{number}) {}
  Cell(std::unsigned_integral auto number) : value(uint64_t{number}) {}
  Cell(double number) : value(number) {}
  Cell(const char* text) : value(std::string_view(text)) {}
  Cell(std::string_view text) : value(text) {}
  Cell(std::string text) : value(std::move(text)) {}
  Cell(List list) : value(std::move(list)) {}
  Cell(Json json) : value(std::move(json)) {}

  std::variant<std::monostate, bool, int64_t, uint64_t, double, std::string_view, std::string, List, Json>
      value;
};

/// The shortest digits that read back as `number`; or `NaN`, `Infinity` or `-Infinity`.
std::string format_number(double number);

/// Outside JSON, null is an empty cell and a list is joined by spaces. Only CSV has a header.
class RowWriter {
 public:
  /// `raw` is for CSV that a database reads: formulas are not guarded and control characters stay.
  RowWriter(std::function<void(std::string_view)> sink, RowFormat format, std::vector<std::string> columns,
            bool raw);

  /// `cells` holds one value for each column.
  void write(std::span<const Cell> cells);

  /// Hands over the rows that are still buffered. More may follow.
  void finish();

 private:
  void append_json(const Cell& cell);
  void append_csv(const Cell& cell);
  std::string_view plain_text(const Cell& cell);

  std::function<void(std::string_view)> sink_;
  RowFormat format_;
  bool raw_;
  std::vector<std::string> lead_ins_;  ///< what stands before each cell of a row
  std::string buffer_;
  std::string scratch_;
};

}  // namespace xylem::formats
