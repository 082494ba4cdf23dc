// Finds where to go on after an error. The text is not well-formed, so this goes by the look of tags alone.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "pipeline/source/parsing/window.h"

namespace xylem::pipeline {

/// The name of the start tag at the window's cursor, or nothing.
std::string start_tag_at_cursor(Window& window);

/// Moves the cursor on to the next XML declaration. Returns false if the stream ends first.
bool skip_to_declaration(Window& window);

/// Moves the cursor on to the next tag or declaration, or to the end of the stream.
void skip_to_tag(Window& window);

struct DamagedRecord {
  std::string name;
  std::string_view parent;
  std::function<bool(std::string_view)> is_landmark;  ///< whether an element of that name may follow it
  uint64_t longest = 0;                               ///< how far its end tag is looked for
};

/// Moves the cursor from the start of a damaged record to just after its end tag. If it has none, then to the
/// next landmark, the parent's end tag, an XML declaration or the end of the stream.
/// REQUIRES: its start tag stands at the cursor.
void skip_record(Window& window, const DamagedRecord& record);

}  // namespace xylem::pipeline
