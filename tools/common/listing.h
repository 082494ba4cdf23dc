// What commands that list share: --format, --fields and --raw. RowPrinter is for the few whose rows come from
// no question to an index (asking.h).
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/output/rows.h"
#include "tools/common/command_line.h"
#include "tools/common/console.h"

namespace xylem::tools {

using formats::OutputCell;

/// Where a field is shown when --fields does not say.
enum class Shown { always, not_in_text, on_request };

template <class Row>
struct Field {
  std::string name;
  std::function<OutputCell(const Row&)> value;
  Shown shown = Shown::always;
};

struct Listing {
  /// `more_formats` are those that the command prints by itself, such as `xml`.
  void declare(CommandLine& line, const std::vector<std::string>& more_formats = {});

  /// For one of `more_formats`, text.
  formats::RowFormat row_format() const;

  /// The places, among (name, shown) of all fields, of those to print. Throws for an unknown name.
  std::vector<size_t> choose(const std::vector<std::pair<std::string_view, Shown>>& available) const;

  std::string format = "text";
  std::vector<std::string> fields;
  bool raw = false;
};

template <class Row>
std::vector<Field<Row>> chosen_fields(const Listing& listing, const std::vector<Field<Row>>& fields) {
  std::vector<std::pair<std::string_view, Shown>> available;
  available.reserve(fields.size());
  for (const Field<Row>& field : fields) available.emplace_back(field.name, field.shown);
  std::vector<Field<Row>> chosen;
  for (const size_t place : listing.choose(available)) chosen.push_back(fields[place]);
  return chosen;
}

/// Call `finish` after the last row.
template <class Row>
class RowPrinter {
 public:
  RowPrinter(const Listing& listing, const std::vector<Field<Row>>& fields,
             std::function<void(std::string_view)> sink = tools::print)
      : fields_(chosen_fields(listing, fields)),
        writer_(std::move(sink), listing.row_format(), names(), listing.raw) {}

  void print(const Row& row) {
    cells_.clear();
    for (const Field<Row>& field : fields_) cells_.push_back(field.value(row));
    writer_.write(cells_);
  }

  void finish() { writer_.finish(); }

 private:
  std::vector<std::string> names() const {
    std::vector<std::string> all;
    all.reserve(fields_.size());
    for (const Field<Row>& field : fields_) all.push_back(field.name);
    return all;
  }

  std::vector<Field<Row>> fields_;
  formats::RowWriter writer_;
  std::vector<OutputCell> cells_;
};

}  // namespace xylem::tools
