// Decides which of an element's old children are the same as which of its new ones.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <utility>
#include <vector>

namespace xylem::pipeline {

struct Child {
  uint64_t token = 0;
  uint64_t hash = 0;  ///< of the whole subtree
};

/// How alike two children that differ are: above 0 and at most 1, or 0 if they cannot be the same element.
using Likeness = std::function<double(const Child& old_child, const Child& new_child)>;

/// Calls `match` with pairs of indexes, both ascending. Equal children are paired first, as many as keep
/// their order; one that only moved is paired with nothing.
void align(std::span<const Child> old_children, std::span<const Child> new_children, const Likeness& likeness,
           const std::function<void(size_t, size_t)>& match);

}  // namespace xylem::pipeline
