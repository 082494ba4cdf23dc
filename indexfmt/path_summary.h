// The path summary: one node for each distinct path of elements, and of attributes, that any document has
// had. It only grows. Each segment stores the part that was new when it was written.
#pragma once

#include <cstdint>
#include <deque>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "indexfmt/codec/bytes.h"
#include "indexfmt/ids.h"
#include "indexfmt/tape/token.h"

namespace xylem::indexfmt {

struct PathType {
  PathId parent = PathId::document;
  bool is_attribute = false;
  /// A NameId, or for an attribute a SymbolId. Attributes are told apart by their names as written alone.
  uint32_t name = 0;
  SymbolId uri = SymbolId::empty;
  SymbolId data_type = SymbolId::empty;
  uint32_t place = 0;  ///< the last step of `etid_path`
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
  uint32_t size() const { return static_cast<uint32_t>(types_.size()); }

  const PathType& type(PathId path) const { return types_[raw(path)]; }
  PathId parent(PathId path) const { return type(path).parent; }
  bool is_element(PathId path) const { return path != PathId::document && !type(path).is_attribute; }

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
    for (PathId child = links_[raw(parent)].last_child; child != PathId::document;
         child = links_[raw(child)].previous_sibling) {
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
  PathId add_path(const PathType& type);

  /// What was added since `from`, and the way to add it to a summary that stands there.
  std::string encode_since(const SummaryMarks& from) const;
  void extend(ByteReader in);

 private:
  struct Links {
    PathId last_child = PathId::document;
    PathId previous_sibling = PathId::document;
  };

  std::deque<std::string> names_;
  std::deque<std::string> symbols_;
  std::vector<PathType> types_;
  std::vector<Level> depths_;
  std::vector<Links> links_;
};

}  // namespace xylem::indexfmt
