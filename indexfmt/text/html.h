// The text of a value that holds HTML, such as the body of a post.
#pragma once

#include <string>
#include <string_view>

namespace xylem::indexfmt {

/// What a browser would show: no tags, comments, scripts or styles, and references resolved. A tag leaves a
/// blank unless it only formats running text. Any input will do; what is no markup stays as it is. The result
/// is `html` itself if that has no markup, and otherwise lies in `scratch`.
std::string_view html_text(std::string_view html, std::string& scratch);

}  // namespace xylem::indexfmt
