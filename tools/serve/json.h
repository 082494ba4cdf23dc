// JSON from the cells of the command line's rows, so that both spell every value alike.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "tools/common/cells.h"

namespace xylem::tools::serve {

using formats::OutputCell;

struct Member {
  std::string_view name;
  OutputCell value;
};
using Object = std::vector<Member>;

std::string to_json(Object object);

/// The current row. It borrows from `rows`.
Object object_of(const Rows& rows);

/// An array of objects. Throws ErrorCode::limit once it outgrows what one answer may hold.
class Objects {
 public:
  void add(Object object);
  uint64_t size() const { return size_; }
  OutputCell cell() const { return OutputCell::Json{'[' + text_ + ']'}; }

 private:
  std::string text_;
  uint64_t size_ = 0;
};

/// All the rows that are left.
Objects objects_of(Rows& rows);

}  // namespace xylem::tools::serve
