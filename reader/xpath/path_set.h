// Sets of nodes of the path summary.
#pragma once

#include <optional>
#include <vector>

#include "reader/view/corpus.h"
#include "reader/xpath/ast.h"

namespace xylem::reader::xpath {

/// A flag for each PathId.
using PathSet = std::vector<bool>;

template <class Visit>
void for_each_path(const PathSet& paths, Visit visit) {
  for (uint32_t i = 0; i < paths.size(); ++i) {
    if (paths[i]) visit(PathId{i});
  }
}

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

PathSet either(PathSet one, const PathSet& other);
PathSet both(PathSet one, const PathSet& other);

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
  Ancestry(const PathSummary& summary, const PathSet& paths);

  /// Calls `visit` with their start tokens, innermost first, until it returns false.
  template <class Visit>
  void for_each(DocumentView& view, TokenIndex token, Rise rise, Visit visit) const {
    const PathId own = view.token(token).path;
    for (uint32_t path = nearest_[raw(own)]; path != kNone; path = above(path)) {
      const Level level = summary_.depth(PathId{path});
      if (summary_.depth(own) - level > rise.most) return;
      if (summary_.depth(own) - level < rise.least) continue;
      token = level == 0 ? 0 : view.ancestor_on(level, token);
      if (!visit(token)) return;
    }
  }

  /// Appends those of a token, less most that `previous`, an earlier token with the same rise, had too.
  void append_new(DocumentView& view, TokenIndex token, TokenIndex previous, Rise rise,
                  std::vector<TokenIndex>& out) const;

 private:
  static constexpr uint32_t kNone = UINT32_MAX;

  uint32_t above(uint32_t path) const {
    return path == 0 ? kNone : nearest_[raw(summary_.parent(PathId{path}))];
  }

  const PathSummary& summary_;
  std::vector<uint32_t> nearest_;  // for each path, itself or the nearest above that is in the set
};

}  // namespace xylem::reader::xpath
