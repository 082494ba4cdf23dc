// The numbers by which an index refers to things. Each kind has its own type, so they cannot be mixed up.
#pragma once

#include <cstdint>
#include <type_traits>

namespace xylem::indexfmt {

/// A node of the path summary. Parents have smaller ids than their children.
enum class PathId : uint32_t { document = 0 };

/// An element name as written; its number is the `eid`.
enum class NameId : uint32_t {};

/// Any other string of the path summary: a namespace, an attribute name, a data type.
enum class SymbolId : uint32_t { empty = 0 };

/// Documents are numbered from 0 in the order in which they were first added.
enum class DocumentId : uint64_t {};

/// Stored content, named by its hash.
enum class BlobId : uint64_t { none = 0 };

/// Commits count from 1; 0 is the empty index.
using CommitNumber = uint64_t;

template <class Id>
  requires std::is_enum_v<Id>
constexpr std::underlying_type_t<Id> raw(Id id) {
  return static_cast<std::underlying_type_t<Id>>(id);
}

constexpr DocumentId successor(DocumentId id) { return DocumentId{raw(id) + 1}; }

}  // namespace xylem::indexfmt
