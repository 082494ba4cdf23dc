// Translates a regular expression from XPath's dialect to RE2's. Only what the two write differently is
// touched, so RE2's own syntax, such as `\b` and `(?i)`, passes through, and RE2 finds most faults.
#pragma once

#include <string>
#include <string_view>

namespace xylem::reader::xpath {

/// Of the flags, this sees to `x`, and to `i` in a difference of classes. Throws ErrorCode::syntax.
std::string to_re2(std::string_view pattern, std::string_view flags);

[[noreturn]] void refuse_pattern(std::string_view why);

}  // namespace xylem::reader::xpath
