// Hits for people to read. On a terminal a hit has its document's title and columns, its place and its
// snippet, all fitted to the window. A pipe gets the plainer form that scripts may count on.
#pragma once

#include <string>
#include <vector>

#include "xylem/index.h"

namespace xylem::tools {

class HitDisplay {
 public:
  HitDisplay(const Snapshot& snapshot, bool is_batch, bool explains);

  /// Those that `print_hit` needs.
  std::string fields() const;

  void print_hit(const Rows& hit) const;

 private:
  void print_for_terminal(const Rows& hit) const;
  std::string line_of_columns(const Rows& hit) const;

  bool is_batch_;
  bool explains_;
  std::vector<std::string> columns_;  // the index's, but for the title
};

}  // namespace xylem::tools
