// Cuts a snippet out of a passage: about as much to read in any script, and whole sentences where they fit.
#pragma once

#include "reader/search/snippets/element_text.h"

namespace xylem::reader::search {

inline constexpr uint64_t kSnippetWords = 32;

/// As many characters of an unspaced script give about as much to read.
inline constexpr uint64_t kSnippetCharacters = 80;

/// A range around `core` that lies within `limits`. The ends of `scope` end sentences.
/// REQUIRES: `core` is not empty and lies within `limits`, for which `passage` was read.
WordRange cut_at_sentences(const Passage& passage, const Element& scope, WordRange limits, WordRange core);

}  // namespace xylem::reader::search
