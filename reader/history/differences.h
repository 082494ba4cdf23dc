// Compares two versions of one document. Elements are matched by label, so nothing is guessed.
#pragma once

#include <vector>

#include "reader/view/corpus.h"

namespace xylem::reader {

struct Difference {
  /// The element, or the document node, in each version.
  TokenIndex old_element = 0;
  TokenIndex new_element = 0;

  /// If set, its start tag differs. Otherwise some neighbouring children gave way to others.
  bool in_tag = false;
  std::vector<TokenIndex> old_nodes;
  std::vector<TokenIndex> new_nodes;
  TokenIndex old_node_before = kNoToken;  ///< the child that stays just before them, if any
};

/// In document order. How a node is spelled is no difference, only what it means.
std::vector<Difference> find_differences(DocumentView& old_view, DocumentView& new_view);

/// Whether two elements have the same name as written, and the same attributes in any order.
bool same_tag(DocumentView& old_view, TokenIndex old_element, DocumentView& new_view, TokenIndex new_element);

/// Names and values in order, namespace declarations included.
std::vector<indexfmt::DocumentContext::Pair> written_attributes(DocumentView& view, TokenIndex element);

}  // namespace xylem::reader
