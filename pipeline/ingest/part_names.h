// The documents of a file that holds several without keys are named `file#1` to `file#n`. A user may give a
// name of that form too; the document's row then says that it is no part.
#pragma once

#include <string_view>

#include "indexfmt/catalog/stretches.h"

namespace xylem::pipeline {

/// `file` for `file#3`; any other name as it is.
inline std::string_view without_part_number(std::string_view name) {
  const size_t mark = name.find_last_not_of("0123456789");
  const bool is_numbered =
      mark < name.size() && mark + 1 < name.size() && name[mark] == '#' && name[mark + 1] != '0';
  return is_numbered ? name.substr(0, mark) : name;
}

/// The name of the file that a stored document came from. REQUIRES: it has no key.
inline std::string_view file_of_document(std::string_view name, const indexfmt::DocumentRow& row) {
  return row.is_no_part ? name : without_part_number(name);
}

}  // namespace xylem::pipeline
