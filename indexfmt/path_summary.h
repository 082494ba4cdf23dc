// The path summary: one node for each distinct path of elements, and of attributes, that any document has
// had. It only grows. Each segment stores the part that was new when it was written.
//
// Every query reads it, and pays for each page of memory that it fills. So a path is three small numbers, and
// what many paths have in common is kept once, as a type.
#pragma once

#include <atomic>
#include <cstdint>
#include <deque>
#include <mutex>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "indexfmt/codec/bytes.h"
#include "indexfmt/ids.h"
#include "indexfmt/tape/token.h"

namespace xylem::indexfmt {

/// All about a path but where it stands.
struct PathType {
  bool is_attribute = false;
  /// A NameId, or for an attribute a SymbolId. Attributes are told apart by their names as written alone.
  uint32_t name = 0;
  SymbolId uri = SymbolId::empty;
  SymbolId data_type = SymbolId::empty;
  uint32_t place = 0;  ///< the last step of `etid_path`

  auto operator<=>(const PathType&) const = default;
};

/// The sizes of a summary at some time.
struct SummaryMarks {
  uint32_t names = 0;
  uint32_t symbols = 1;  ///< the empty string is always there
  uint32_t paths = 1;    ///< and so is the document's

  bool operator==(const SummaryMarks&) const = default;
};

class PathSummary {
 public:
  PathSummary();

  SummaryMarks marks() const;
  uint32_t size() const { return static_cast<uint32_t>(nodes_.size()); }

  const PathType& type(PathId path) const { return types_[type_number(path)]; }
  PathId parent(PathId path) const { return nodes_[raw(path)].parent; }
  bool is_element(PathId path) const { return path != PathId::document && !type(path).is_attribute; }

  /// Many paths share one type, so a test is best made once for each of these.
  std::span<const PathType> types() const { return types_; }
  uint32_t type_number(PathId path) const { return nodes_[raw(path)].type; }

  /// The document's is 0 and a root's is 1.
  Level depth(PathId path) const { return depths_[raw(path)]; }
  std::span<const Level> depths() const { return depths_; }

  /// As written; empty for the document. Strings stay in place while the summary grows.
  std::string_view name(PathId path) const;
  std::string_view uri(PathId path) const { return symbol(type(path).uri); }
  std::string_view name(NameId id) const { return names_[raw(id)]; }
  std::string_view symbol(SymbolId id) const { return symbols_[raw(id)]; }

  /// Calls `visit` with each path, of an element or an attribute, directly below `parent`, newest first.
  template <class Visit>
  void for_each_child(PathId parent, Visit visit) const {
    const std::span<const Link> links = children_.links(*this);
    for (PathId child = links[raw(parent)].last_child; child != PathId::document;
         child = links[raw(child)].previous_sibling) {
      visit(child);
    }
  }

  /// The paths from a root down to `path`.
  std::vector<PathId> lineage(PathId path) const;

  /// `/a/b/@c`
  std::string describe(PathId path) const;

  /// These do not look for an equal entry.
  NameId add_name(std::string_view name);
  SymbolId add_symbol(std::string_view text);
  PathId add_path(PathId parent, const PathType& type);

  /// What was added since `from`, and the way to add it to a summary that stands there.
  std::string encode_since(const SummaryMarks& from) const;
  void extend(ByteReader in);

 private:
  struct Node {
    PathId parent = PathId::document;
    uint32_t type = 0;
  };

  struct Link {
    PathId last_child = PathId::document;
    PathId previous_sibling = PathId::document;
  };

  /// Linked when first asked for, which any thread may do. A copy starts afresh.
  class Children {
   public:
    Children() = default;
    Children(const Children&) {}
    Children& operator=(const Children&) = delete;

    std::span<const Link> links(const PathSummary& summary);

   private:
    std::mutex mutex_;
    std::atomic<uint32_t> linked_ = 0;
    std::vector<Link> links_;
  };

  void read_types(ByteReader& in);
  void read_paths(ByteReader& in, size_t first_type);

  std::deque<std::string> names_;
  std::deque<std::string> symbols_;
  std::vector<PathType> types_;
  std::vector<Node> nodes_;
  std::vector<Level> depths_;
  mutable Children children_;
};

}  // namespace xylem::indexfmt
