// The start of a node's string value, at a cost that does not grow with what follows it.
#pragma once

#include <string>
#include <string_view>

#include "reader/view/nodes.h"

namespace xylem::reader {

struct Excerpt {
  /// `between` goes where one element begins right after another, whose words would else run together.
  Excerpt(DocumentView& view, NodeRef node, size_t most_bytes, std::string_view between = {});

  std::string text;
  bool truncated = false;
};

}  // namespace xylem::reader
