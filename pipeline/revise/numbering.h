// What is left of a small element when its siblings are numbered anew. Such an element has too few words to
// outvote its number (feature_table.h), so it is compared whole, with the number left out.
#pragma once

#include <cstdint>
#include <string_view>

#include "pipeline/revise/hashed_tree.h"

namespace xylem::pipeline {

/// A hash of the words and attribute values that are not numbers. 0 if there are none, or the element is
/// large.
uint64_t hash_without_numbers(HashedTree& tree, uint64_t element);

/// Whether an attribute ends in a number that is greater by `shift` in the new start tag.
bool is_numbered_higher(std::string_view old_tag, std::string_view new_tag, int64_t shift);

}  // namespace xylem::pipeline
