// Runs a location path on the path summary, to learn which paths its nodes can have after each step.
#pragma once

#include <span>
#include <vector>

#include "reader/xpath/planning/path_set.h"

namespace xylem::reader::xpath {

struct NodeTypes {
  enum class Sort : uint8_t {
    elements,  ///< or the document
    attributes,
    text,   ///< `paths` are those of the parents
    mixed,  ///< the elements of `paths`, and any other nodes
  };

  Sort sort = Sort::elements;
  PathSet paths;

  static NodeTypes document(const PathSummary& summary);
  bool is_empty() const;
};

/// The types of the context and after each step, of those nodes that can lead to a result. Where the steps go
/// only down and have no predicates, every element of the last types is a result.
std::vector<NodeTypes> type_steps(const PathSummary& summary, NodeTypes context,
                                  std::span<const LocationStep> steps);

/// The relative path that must have a node for `condition` to be true, if it plainly has one.
const Expr* required_path(const Expr& condition);

}  // namespace xylem::reader::xpath
