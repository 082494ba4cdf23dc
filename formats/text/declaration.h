// The `<?xml ...?>` that opens a document or an entity. It is read by hand, as it says how to decode the
// rest.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace xylem::formats {

/// An XML declaration, or the text declaration of an external entity. What it leaves out is empty.
struct Declaration {
  size_t size = 0;  ///< in bytes; 0 if it is malformed
  std::string version;
  std::string encoding;
  std::string standalone;
};

/// Whether `text` begins with `<?xml`, and not with a longer name.
bool begins_with_declaration(std::string_view text);

/// REQUIRES: begins_with_declaration(text).
Declaration parse_declaration(std::string_view text);

}  // namespace xylem::formats
