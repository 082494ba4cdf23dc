// Korean writes a word's particle without a space: 인증을 is 인증 as an object.
#pragma once

#include <cstddef>
#include <span>
#include <string>

namespace xylem::reader::search {

/// The number of characters that a word's particle takes; 0 if it seems to have none. Something is always
/// left.
size_t particle_length(std::span<const std::string> characters);

/// Whether the characters are a particle and nothing else, as after a word in another script.
bool is_particle(std::span<const std::string> characters);

}  // namespace xylem::reader::search
