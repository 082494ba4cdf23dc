// The documents and the paths of several corpora that are read as one, a step at a time.
#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "reader/api/access.h"

namespace xylem::reader {

/// In byte order of their names.
class DocumentWalk {
 public:
  /// Those that the options' `documents` and `filters` pick.
  DocumentWalk(const Corpora& corpora, const QueryOptions& options);

  /// Call it before the first.
  bool next();

  size_t corpus() const { return *current_; }
  DocumentId id() const { return cursors_[corpus()]->id(); }
  std::string_view name() const { return cursors_[corpus()]->name(); }

 private:
  std::vector<std::optional<NameCursor>> cursors_;  // empty once they have ended
  std::optional<size_t> current_;
};

/// Those that occur in the snapshot, each just before the paths below it.
class PathWalk {
 public:
  explicit PathWalk(const Corpora& corpora);

  std::optional<PathInfo> next();

 private:
  void push_children(PathId path);

  // Of one corpus.
  std::shared_ptr<Corpus> corpus_;
  std::vector<uint64_t> counts_;
  std::vector<PathId> pending_;

  std::deque<PathInfo> joint_;  // of several
};

}  // namespace xylem::reader
