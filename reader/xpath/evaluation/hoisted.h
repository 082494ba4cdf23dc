// The kept value of a hoisted expression (rewriting/hoisting.h), in each form that has been asked for.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "reader/xpath/evaluation/step_walker.h"
#include "reader/xpath/joins/value_set.h"
#include "reader/xpath/sequences/held_sequence.h"

namespace xylem::reader::xpath {

struct Hoisted {
  /// What the value was computed for. A part that the expression does not depend on stays 0.
  struct Inputs {
    uint64_t variables = 0;  ///< their stamp
    uint64_t view_serial = 0;
    NodeRef node;
    uint64_t position = 0;
    uint64_t size = 0;

    bool operator==(const Inputs&) const = default;
  };

  Inputs inputs;
  NodeSet climbed;  ///< of a path that goes up first: where to

  std::optional<NodeSet> nodes;
  std::optional<bool> boolean;
  std::optional<double> number;
  std::optional<std::string> string;
  std::unique_ptr<ValueSet> values;
  std::unique_ptr<HeldSequence> items;
  uint64_t stamp = 0;  ///< of `items`
};

}  // namespace xylem::reader::xpath
