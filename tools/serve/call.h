// What a route is given, and what routes share.
#pragma once

#include <functional>
#include <memory>
#include <string>

#include "reader/view/nodes.h"
#include "tools/serve/json.h"
#include "tools/serve/parameters.h"
#include "xylem/index.h"

namespace xylem::tools::serve {

struct Call {
  /// `doc`, with `\xNN` taken back: one name, or any number of names and globs.
  std::string document_name() const;
  std::vector<std::string> document_patterns() const;

  /// The snapshot, for reading that stops when the call is cancelled.
  std::shared_ptr<reader::Corpus> corpus() const;

  /// Throws ErrorCode::cancelled if the time is up or the client has gone.
  void check() const;

  Parameters parameters;
  Snapshot snapshot;
  std::function<bool()> cancelled;
};

/// The rows that `offset` and `limit` ask for.
struct Page {
  /// Throws ErrorCode::limit for more rows than an answer may have.
  explicit Page(const Parameters& parameters, uint64_t usual_limit = 100);

  bool holds(uint64_t row) const { return row >= offset && row - offset < limit; }

  uint64_t offset;
  uint64_t limit;
};

/// The start of a node's string value. The cost does not grow with what follows it.
struct Excerpt {
  /// `between` goes where one element begins right after another, whose words would else run together.
  Excerpt(reader::DocumentView& view, reader::NodeRef node, size_t most_bytes, std::string_view between = {});

  std::string text;
  bool truncated = false;
};

}  // namespace xylem::tools::serve
