// JSON from the cells of the command line's rows, so that both spell every value alike.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "formats/output/rows.h"

namespace xylem::tools::serve {

using formats::Cell;

struct Member {
  std::string_view name;
  Cell value;
};
using Object = std::vector<Member>;

std::string to_json(Object object);

/// An array of objects. Throws ErrorCode::limit once it outgrows what one answer may hold.
class Rows {
 public:
  void add(Object row);
  uint64_t size() const { return size_; }
  Cell cell() const { return Cell::Json{'[' + text_ + ']'}; }

 private:
  std::string text_;
  uint64_t size_ = 0;
};

/// No more than `bytes` of `text`, ending between two characters.
std::string_view clipped(std::string_view text, size_t bytes);

}  // namespace xylem::tools::serve
