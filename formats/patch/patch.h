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
  std::string text;            ///< their string value
  std::string unknown_entity;  ///< a reference in `text` that the patch does not declare, if there is one
  /// The (prefix, URI) bindings in scope at the operation; the default namespace has the empty prefix.
  std::vector<std::pair<std::string, std::string>> namespaces;
};

/// The errors of RFC 5261, section 5.1, that can occur here.
namespace patch_error {
inline constexpr std::string_view kAttributeValue = "invalid-attribute-value";
inline constexpr std::string_view kDiffFormat = "invalid-diff-format";
inline constexpr std::string_view kEntityDeclaration = "invalid-entity-declaration";
inline constexpr std::string_view kNamespacePrefix = "invalid-namespace-prefix";
inline constexpr std::string_view kNamespaceUri = "invalid-namespace-uri";
inline constexpr std::string_view kNodeTypes = "invalid-node-types";
inline constexpr std::string_view kPatchDirective = "invalid-patch-directive";
inline constexpr std::string_view kRootElementOperation = "invalid-root-element-operation";
inline constexpr std::string_view kUnlocatedNode = "unlocated-node";
inline constexpr std::string_view kWhitespaceDirective = "invalid-whitespace-directive";
inline constexpr std::string_view kXmlPrologOperation = "invalid-xml-prolog-operation";

/// The message for a problem, with the RFC's name for it.
std::string describe(std::string_view error, std::string_view problem);
}  // namespace patch_error

/// The operations under the root, whatever its name (`diff` in RFC 5261, `patch` in RFC 7351).
std::vector<PatchOperation> parse_patch(std::string_view bytes, const std::string& file_name);

}  // namespace xylem::formats
