// XML patch documents (RFC 5261).
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/error.h"

namespace xylem::formats {

struct PatchOperation {
  enum class Verb { add, replace, remove };
  enum class Position { append, prepend, before, after };

  Verb verb = Verb::add;
  Place place;
  std::string selector;                  ///< `sel`
  Position position = Position::append;  ///< `pos`
  std::string type;                      ///< `@name` or `namespace::prefix`, to add one of those
  bool remove_space_before = false;      ///< `ws`
  bool remove_space_after = false;
  std::string
      content;  ///< the operation's children as written, in UTF-8, with the patch's own entities resolved
  std::string text;  ///< their string value
  /// The (prefix, URI) bindings in scope at the operation; the default namespace has the empty prefix.
  std::vector<std::pair<std::string, std::string>> namespaces;
};

/// The operations under the root, whatever its name (`diff` in RFC 5261, `patch` in RFC 7351).
std::vector<PatchOperation> parse_patch(std::string_view bytes, const std::string& file_name);

}  // namespace xylem::formats
