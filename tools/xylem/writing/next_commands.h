// What to type after `xylem index`.
#pragma once

#include <string>

namespace xylem::tools {

/// In quotes, if a shell would otherwise read it as something else.
std::string as_shell_word(const std::string& text);

/// Prints three commands, whose words, elements and columns come from the index itself.
void suggest_next_commands(const std::string& index);

}  // namespace xylem::tools
