// A schema's graph unfolded into the tree of its paths. The tree may be astronomically large, so it is
// streamed, in memory that grows only with its depth.
#pragma once

#include <functional>
#include <span>

#include "formats/schema/schema.h"

namespace xylem::formats {

/// With no depth given, the tree goes as deep as it can within this many rows, and at least one level.
inline constexpr size_t kDefaultTreeRows = 10'000;

struct TypeTreeOptions {
  /// If empty: every global element that no other contains, or else the first.
  std::string root;
  /// How often a type is unfolded again inside itself.
  uint32_t recursion = 0;
  /// The levels below the root.
  std::optional<uint32_t> depth;
};

/// Valid during the visit only.
struct TypeRow {
  const Schema::Element& element;    ///< name, content, attributes and data type
  size_t depth = 0;                  ///< 0 at the root
  std::span<const uint32_t> ids;     ///< of the names from the root down to this one: `depth + 1` of them
  std::span<const uint32_t> places;  ///< in each parent's content model, from 1: `depth` of them
  uint32_t least = 1;
  uint32_t most = 1;
  bool recursive = false;  ///< the type is among its own ancestors
  bool cut = false;        ///< it has children, which are not shown
  bool last = true;        ///< no sibling follows
};

/// Visits the rows in document order, until `visit` returns false. If no depth was given and the default
/// limit hid anything, returns the depth that it chose. Throws InputError (usage) for an unknown root.
std::optional<uint32_t> unfold(const Schema& schema, const TypeTreeOptions& options,
                               const std::function<bool(const TypeRow&)>& visit);

/// `1`, `?`, `*`, `+`, or a range such as `2..5` or `2..*`.
std::string occurrence_text(uint32_t least, uint32_t most);

/// `empty`, `text`, `elements`, `mixed` or `any`.
std::string_view content_text(Schema::Element::Content content);

}  // namespace xylem::formats
