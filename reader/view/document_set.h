// Picks documents by name, by glob, or by the bits that a filter gives.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "reader/view/corpus.h"
#include "reader/view/document_bits.h"

namespace xylem::reader {

/// Immutable once made. Some of its documents may be removed; Corpus::open tells.
class DocumentSet {
 public:
  /// No patterns mean all documents. A pattern is a name if a document has it, and else a glob in which `*`
  /// also matches `/`. One that is neither throws ErrorCode::not_found.
  DocumentSet(Corpus& corpus, std::span<const std::string> patterns);

  /// `ids` ascend.
  explicit DocumentSet(std::vector<DocumentId> ids) : listed_(std::move(ids)) {}

  explicit DocumentSet(std::shared_ptr<const DocumentBits> bits) : bits_(std::move(bits)) {}

  /// Those of its documents that are among `bits`.
  DocumentSet narrowed(std::shared_ptr<const DocumentBits> bits) const;

  bool is_everything() const { return !listed_ && !bits_; }
  bool is_listed() const { return listed_.has_value(); }
  bool contains(DocumentId id) const { return bits_ ? bits_->contains(id) : next(id) == id; }

  /// As DocumentBits::word. It may have documents past the corpus's end.
  uint64_t word(uint64_t number) const {
    return bits_ ? bits_->word(number) : listed_ ? listed_word(number) : UINT64_MAX;
  }

  /// The first from `from` on.
  std::optional<DocumentId> next(DocumentId from) const;

 private:
  uint64_t listed_word(uint64_t number) const;

  std::optional<std::vector<DocumentId>> listed_;
  std::shared_ptr<const DocumentBits> bits_;  // never with a list
  DocumentId end_{};
};

/// Walks those of a set's documents that the snapshot has, in byte order of their names.
class NameCursor {
 public:
  NameCursor(std::shared_ptr<Corpus> corpus, DocumentSet picked);

  /// Call it before the first.
  bool next();

  /// The name is valid until the next step.
  std::string_view name() const { return name_; }
  DocumentId id() const { return id_; }

 private:
  std::shared_ptr<Corpus> corpus_;
  DocumentSet picked_;
  std::optional<indexfmt::MergedCursor> all_names_;
  std::vector<std::pair<std::string, DocumentId>> listed_;  // the last first
  std::string name_;
  DocumentId id_{};
};

}  // namespace xylem::reader
