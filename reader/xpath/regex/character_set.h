// Sets of Unicode characters, for the classes that RE2 lacks: blocks, XML's name characters, and differences.
#pragma once

#include <boost/icl/interval_set.hpp>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace xylem::reader::xpath {

using CharacterSet = boost::icl::interval_set<int32_t>;

CharacterSet characters_between(int32_t first, int32_t last);
CharacterSet all_characters_but(const CharacterSet& set);

/// What `\p{name}` stands for: a general category such as `Lu` or `L`, or a block such as `IsGreek`.
std::optional<CharacterSet> characters_with_property(std::string_view name);

/// What `\d`, `\s`, `\w`, `\i` or `\c` stands for, or with a capital, its complement.
std::optional<CharacterSet> characters_of_escape(char letter);

CharacterSet in_either_case(const CharacterSet& set);

/// As the inside of a class of RE2.
std::string spelled_for_re2(const CharacterSet& set);

}  // namespace xylem::reader::xpath
