// The words that a query leaves out, for each language that has a list.
#pragma once

#include <string_view>

namespace xylem::reader::search {

/// The function words of a language, by Snowball's name, apart by blanks and not yet folded. Empty if there
/// is no list.
std::string_view stop_words_of(std::string_view language);

}  // namespace xylem::reader::search
