// Sets of nodes of the path summary.
#pragma once

#include <bit>
#include <optional>
#include <vector>

#include "reader/view/corpus.h"
#include "reader/xpath/syntax/ast.h"

namespace xylem::reader::xpath {

/// A bit for each PathId. Most sets are sparse, and a summary may have tens of thousands of paths.
class PathSet {
 public:
  explicit PathSet(const PathSummary& summary) : words_((summary.size() + 63) / 64) {}

  bool has(PathId path) const { return (words_[raw(path) / 64] >> raw(path) % 64 & 1) != 0; }
  void add(PathId path) { words_[raw(path) / 64] |= uint64_t{1} << raw(path) % 64; }
  size_t count() const;
  bool empty() const;

  /// In ascending order, so parents first.
  template <class Visit>
  void for_each(Visit visit) const {
    for (size_t i = 0; i < words_.size(); ++i) {
      for (uint64_t word = words_[i]; word != 0; word &= word - 1) {
        visit(PathId{static_cast<uint32_t>(64 * i + std::countr_zero(word))});
      }
    }
  }

  friend PathSet operator|(PathSet one, const PathSet& other);
  friend PathSet operator&(PathSet one, const PathSet& other);

 private:
  std::vector<uint64_t> words_;
};

/// Whether a name as written has the prefix and the local part that the test asks for.
bool spelling_passes(const NodeTest& test, std::string_view name);

/// The elements that a name test accepts.
PathSet named_elements(const PathSummary& summary, const NodeTest& test);

/// The attributes that it may accept; the summary does not know their namespaces.
PathSet named_attributes(const PathSummary& summary, const NodeTest& test);

/// The paths of elements and of the document.
PathSet all_containers(const PathSummary& summary);

PathSet parents_of(const PathSummary& summary, const PathSet& paths);
PathSet ancestors_of(const PathSummary& summary, const PathSet& paths);

/// Elements only.
PathSet children_of(const PathSummary& summary, const PathSet& paths);
PathSet descendants_of(const PathSummary& summary, const PathSet& paths);

/// Those of `paths` that are below one of `tops`.
PathSet those_below(const PathSummary& summary, const PathSet& paths, const PathSet& tops);

/// The lists of KeyKind::path or KeyKind::remarks; nothing if they have more than `most` positions.
std::optional<Lists> lists_of(Corpus& corpus, KeyKind kind, const PathSet& paths, uint64_t most = kUnbounded);

/// A range of levels above an element, which is itself at 0. From a token that is no tag, its parent is at 0.
struct Rise {
  static constexpr Level kAny = Level{1} << 30;

  Level least = 0;
  Level most = 0;

  Rise operator+(Rise other) const { return {least + other.least, std::min(kAny, most + other.most)}; }
};

/// Finds the ancestors that have one of some paths, and reads nothing of the others.
class Ancestry {
 public:
  Ancestry(const PathSummary& summary, PathSet paths) : summary_(summary), paths_(std::move(paths)) {}

  /// Calls `visit` with their start tokens, innermost first, until it returns false.
  template <class Visit>
  void for_each(DocumentView& view, TokenIndex token, Rise rise, Visit visit) {
    const PathId own = view.token(token).path;
    for (PathId path = nearest(own);; path = nearest(summary_.parent(path))) {
      const Level level = summary_.depth(path);
      if (!paths_.has(path) || summary_.depth(own) - level > rise.most) return;
      if (summary_.depth(own) - level >= rise.least) {
        token = level == 0 ? 0 : view.ancestor_on(level, token);
        if (!visit(token)) return;
      }
      if (level == 0) return;
    }
  }

  /// Appends those of a token, less most that `previous`, an earlier token with the same rise, had too.
  void append_new(DocumentView& view, TokenIndex token, TokenIndex previous, Rise rise,
                  std::vector<TokenIndex>& out);

 private:
  /// The path itself or the nearest above it that is in the set; else the document's.
  PathId nearest(PathId path);

  const PathSummary& summary_;
  PathSet paths_;
  uint64_t climbed_ = 0;
  std::vector<PathId> nearest_;  // made once climbing has cost as much as making it does
};

}  // namespace xylem::reader::xpath
