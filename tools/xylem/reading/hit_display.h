// Hits for people to read: a heading, and below it the snippet and any explanation.
#pragma once

#include <string>

#include "xylem/rows.h"

namespace xylem::tools {

class HitDisplay {
 public:
  HitDisplay(bool is_batch, bool explains);

  /// Those that `print_hit` needs.
  std::string fields() const;

  void print_hit(const Rows& hit) const;

 private:
  bool is_batch_;
  bool explains_;
  bool shows_titles_;  // only on a terminal, so that what a pipe gets stays as it was released
};

}  // namespace xylem::tools
