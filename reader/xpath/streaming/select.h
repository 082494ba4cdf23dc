// XPath for the other parts of Xylem: the targets of a search and of an edit.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "reader/view/document_set.h"
#include "reader/view/nodes.h"
#include "xylem/query.h"

namespace xylem::reader {

struct DocumentNode {
  DocumentId document;
  NodeRef node;

  auto operator<=>(const DocumentNode&) const = default;
};

/// The nodes that `xpath` selects, in document order, for each of several corpora that are read as one.
/// `options.documents` is not looked at. Throws ErrorCode::syntax, also if the value is not a node-set.
std::vector<std::vector<DocumentNode>> select_nodes(const std::vector<std::shared_ptr<Corpus>>& corpora,
                                                    const std::vector<DocumentSet>& documents,
                                                    std::string_view xpath, const QueryOptions& options);

/// The same within the snapshot's version of one document. With `default_namespace`, an element name without
/// a prefix is in that namespace, as in RFC 5261.
std::vector<NodeRef> select_in_document(Corpus& corpus, DocumentId document, std::string_view xpath,
                                        const QueryOptions& options,
                                        const std::optional<std::string>& default_namespace = std::nullopt);

/// Whether the paths of the corpus alone show that it can select nothing else, as with `/*[year > 2000]`.
bool selects_only_roots(Corpus& corpus, std::string_view xpath, const QueryOptions& options);

/// If `xpath` selects exactly all elements of some paths, as `//sec/p | //title` does: a flag for each
/// PathId.
std::optional<std::vector<bool>> selected_paths(Corpus& corpus, std::string_view xpath,
                                                const QueryOptions& options);

}  // namespace xylem::reader
