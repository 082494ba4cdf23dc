// format-number(), by section 4.7 of XPath's Functions and Operators 3.1, with the default decimal format.
#pragma once

#include <string>
#include <string_view>

#include "reader/xpath/syntax/errors.h"

namespace xylem::reader::xpath {

/// Fails at `site` if `picture`, such as `#,##0.00`, is wrong.
std::string format_by_picture(double number, std::string_view picture, Site site);

}  // namespace xylem::reader::xpath
