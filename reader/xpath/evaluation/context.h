// Where an expression is evaluated.
#pragma once

#include "reader/xpath/evaluation/step_walker.h"
#include "reader/xpath/sequences/item.h"

namespace xylem::reader::xpath {

struct Context {
  DocumentView* view = nullptr;  ///< null at the top of a query, where `/` is every document
  NodeRef node;
  uint64_t position = 1;
  uint64_t size = 1;
  const Item* item = nullptr;  ///< set if the context is an item of a sequence

  /// The context for an item, which must outlive it. A node makes `/` its document, and a value leaves it.
  Context on(const Item& focus, uint64_t its_position = 1, uint64_t its_size = 1) const {
    return {focus.is_node() ? focus.view.get() : view, focus.node, its_position, its_size, &focus};
  }
};

using VisitLocated = FunctionRef<bool(DocumentView&, NodeRef)>;

/// The string is valid until the next read of bytes.
using VisitString = FunctionRef<bool(std::string_view)>;

}  // namespace xylem::reader::xpath
