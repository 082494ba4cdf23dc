// The bridge between the public handles and the reader's own types.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "reader/view/document_set.h"
#include "reader/view/locator.h"
#include "xylem/index.h"

namespace xylem::reader {

/// What the public nodes of one view share.
struct OpenDocument {
  explicit OpenDocument(ViewPointer opened) : view(std::move(opened)), locator(*view) {}

  ViewPointer view;
  Locator locator;
};

struct NodePlace {
  size_t corpus;
  DocumentId document;
  NodeRef node;
};

struct Access {
  static Node node(std::shared_ptr<OpenDocument> document, NodeRef node) {
    return {std::move(document), node.token, node.member};
  }
  static Node relative(const Node& other, NodeRef node) { return {other.document_, node.token, node.member}; }
  static OpenDocument& document(const Node& node) { return *node.document_; }
  static NodeRef reference(const Node& node) { return {node.token_, node.member_}; }

  /// The next result, without opening its document. Nothing at the end, and if the query gives no node set.
  static std::optional<NodePlace> next_place(Results& results);

  /// As Snapshot::document, through a corpus of the caller's own, which can be cancelled.
  static Document document_in(Corpus& corpus, std::string_view name, uint64_t version = 0) {
    return Document(node(std::make_shared<OpenDocument>(corpus.open(name, version)), {}));
  }

  static Snapshot snapshot(std::shared_ptr<const Store> store, CommitNumber commit) {
    return {std::move(store), commit};
  }
  static const std::shared_ptr<const Store>& store(const Snapshot& snapshot) { return snapshot.store_; }

  /// One for each index of the snapshot, in order. There are several only after Snapshot::with.
  static std::vector<std::shared_ptr<Corpus>> corpora(const Snapshot& snapshot,
                                                      const QueryOptions& options = {});

  /// That of the first index that has the document, or else the first.
  static std::shared_ptr<Corpus> corpus_holding(const Snapshot& snapshot, std::string_view name,
                                                const QueryOptions& options = {});
};

/// For each corpus, the documents that the options' `documents` and `filters` pick. A name need only be in
/// one of the corpora.
std::vector<DocumentSet> document_sets(const Corpora& corpora, const QueryOptions& options);

}  // namespace xylem::reader
