// The marks that readers leave out when they type a word: accents, the vowel points of Hebrew, Arabic and
// Syriac, modifier letters, strokes and ligatures. Signs that spell the word, as Devanagari's vowels do,
// stay.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace xylem::indexfmt {

enum class Diacritics : uint8_t {
  kept,
  for_stemmer,  ///< those stay that Snowball's rules depend on
  dropped,
  version1,  ///< only the accents of Latin, Greek and Cyrillic letters are dropped
};

/// REQUIRES: `text` is decomposed and in lower case.
std::string apply_diacritics(Diacritics rule, std::string_view text);

}  // namespace xylem::indexfmt
