// Rows for people at a terminal: under their fields' names, in columns that fit the window.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "xylem/rows.h"

namespace xylem::tools {

/// The first rows are held back, and decide the widths. Later ones are printed as they come.
class AlignedTable {
 public:
  explicit AlignedTable(const std::vector<FieldInfo>& fields);

  void add(std::span<const Cell> cells);
  void finish();

 private:
  struct Column {
    FieldInfo field;
    size_t width = 0;
    bool is_numeric = true;  ///< in all rows held back
  };
  using Line = std::vector<std::string>;

  void fit_to_window();
  void print_held();
  std::string laid_out(const Line& line);

  std::vector<Column> columns_;
  std::vector<Line> held_;
  bool has_widths_ = false;
  bool has_cut_ = false;
};

}  // namespace xylem::tools
