// How nodes travel at the top of a query: in batches, each of one document, so that the work for each node is
// no virtual call.
#pragma once

#include <memory>

#include "reader/xpath/evaluation/step_walker.h"

namespace xylem::reader::xpath {

/// Some nodes of one document.
struct DocumentNodes {
  size_t corpus = 0;
  ViewPointer view;
  NodeSet nodes;
  DocumentId document{};  ///< only from NodeStream::next_unopened

  std::pair<size_t, DocumentId> place() const { return {corpus, view->id()}; }
};

/// Nodes of any number of documents, in order, found as they are asked for.
class NodeStream {
 public:
  virtual ~NodeStream() = default;

  /// Replaces `batch` by one that is not empty, or returns false. A document may come in several.
  virtual bool next(DocumentNodes& batch) = 0;

  /// The same, but it sets the batch's `document`, and may leave its `view` null.
  virtual bool next_unopened(DocumentNodes& batch) {
    if (!next(batch)) return false;
    batch.document = batch.view->id();
    return true;
  }

  /// Uses up the remaining nodes.
  virtual uint64_t count() {
    uint64_t nodes = 0;
    for (DocumentNodes batch; next(batch);) nodes += batch.nodes.size();
    return nodes;
  }
};

using StreamPointer = std::unique_ptr<NodeStream>;

}  // namespace xylem::reader::xpath
