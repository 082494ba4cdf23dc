// Picks documents by name or by glob.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "reader/view/corpus.h"

namespace xylem::reader {

/// Immutable once made. Some of its documents may be removed; Corpus::open tells.
class DocumentSet {
 public:
  /// No patterns mean all documents. A pattern is a name if a document has it, and else a glob in which `*`
  /// also matches `/`. One that is neither throws ErrorCode::not_found.
  DocumentSet(Corpus& corpus, std::span<const std::string> patterns);

  /// `ids` ascend.
  explicit DocumentSet(std::vector<DocumentId> ids) : listed_(std::move(ids)) {}

  bool is_everything() const { return !listed_; }
  bool contains(DocumentId id) const { return next(id) == id; }

  /// The first from `from` on.
  std::optional<DocumentId> next(DocumentId from) const;

 private:
  std::optional<std::vector<DocumentId>> listed_;
  DocumentId end_{};
};

/// Visits those of the documents that the snapshot has, in byte order of their names, until `visit` says no.
void for_each_name(Corpus& corpus, const DocumentSet& picked,
                   const std::function<bool(std::string_view, DocumentId)>& visit);

}  // namespace xylem::reader
