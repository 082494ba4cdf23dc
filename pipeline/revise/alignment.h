// Decides which of an element's old children are the same as which of its new ones.
//
// A wrong match gives a label to another element, which is worse than none. So children are first paired by
// what tells them from all their siblings, wherever they stand:
//
//   1. equal bytes that occur once on each side;
//   2. a name that occurs once on each side;
//   3. content that is equal but for a number (numbering.h), if a neighbour or the number bears it out;
//   4. all attributes but one, if leaving out that one pairs most of the children;
//   5. rare words and attribute values (feature_table.h);
//   6. an id, or else a whole start tag, that occurs once on each side.
//
// As many of these pairs as keep their order are matched; the others have moved, and match nothing. What lies
// between two matches has no marks of its own. There, copies are matched in order, and the rest by place, if
// as many came as went and they differ in little. Each step is a sort, so the whole takes O(n log n).
#pragma once

#include <cstdint>
#include <functional>

#include "pipeline/revise/hashed_tree.h"

namespace xylem::pipeline {

/// Calls `match` with the start tokens of an old and a new child, both ascending.
void align(HashedTree& old_tree, uint64_t old_parent, HashedTree& new_tree, uint64_t new_parent,
           const SpillPlace& place, const std::function<void(uint64_t, uint64_t)>& match);

/// The same for two versions of one document, whose steps tell. Between those matches, copies at both ends
/// are matched too: an element that an earlier revert brought back has another step.
void align_by_steps(HashedTree& old_tree, uint64_t old_parent, HashedTree& new_tree, uint64_t new_parent,
                    const SpillPlace& place, const std::function<void(uint64_t, uint64_t)>& match);

}  // namespace xylem::pipeline
