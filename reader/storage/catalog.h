// Reads the catalog and the stretch tables of all segments as one. It sees every commit; Corpus picks one.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "indexfmt/btree/merged_cursor.h"
#include "indexfmt/catalog/piece_table.h"
#include "indexfmt/catalog/records.h"
#include "reader/storage/stretch_table.h"

namespace xylem::reader {

/// Not safe to share between threads.
class Catalog {
 public:
  explicit Catalog(const Store& store);

  /// A cursor of the caller's own, for scans.
  indexfmt::MergedCursor cursor() const {
    return indexfmt::MergedCursor(store_.sections(indexfmt::section::kCatalog));
  }

  std::optional<indexfmt::ByteReader> get(std::string_view key);

  std::optional<DocumentId> find(std::string_view name);
  std::string_view name(DocumentId id);
  indexfmt::DocumentRow row(DocumentId id);

  /// The first document whose first version ends after `position` on the tape.
  std::optional<DocumentId> first_ending_after(Lane lane, uint64_t position);

  StretchTable<indexfmt::DocumentRow>& documents() { return documents_; }
  StretchTable<indexfmt::StretchRow>& stretches() { return stretches_; }

  /// What `commit` sees of a document; nothing if it was added later.
  std::optional<indexfmt::Version> version_at(DocumentId id, CommitNumber commit);

  /// All that happened to a document up to `commit`, oldest first.
  std::vector<indexfmt::Version> history(DocumentId id, CommitNumber commit);

  /// The first document from `from` on that has more than its first version, in any commit.
  std::optional<DocumentId> next_changed(DocumentId from);

  /// What is read of a version that is not removed.
  indexfmt::Pieces pieces(const indexfmt::Version& version, indexfmt::KnownNodes* known = nullptr);
  indexfmt::Pieces pieces(uint64_t root, indexfmt::KnownNodes* known = nullptr);

  /// Commit 0 has an empty record.
  indexfmt::CommitRecord commit(CommitNumber number);

  /// BlobId::none is empty.
  std::string blob(BlobId id);

  indexfmt::DocumentContext context(BlobId id, bool with_files);
  std::vector<indexfmt::Attachment> attachments(BlobId id);

 private:
  indexfmt::MergedCursor& lazy(std::optional<indexfmt::MergedCursor>& slot) const;

  const Store& store_;
  StretchTable<indexfmt::DocumentRow> documents_;
  StretchTable<indexfmt::StretchRow> stretches_;
  std::vector<indexfmt::Region> piece_sections_;
  // One cursor for each kind of key that is read in ascending order, so that each stays on its page.
  std::optional<indexfmt::MergedCursor> any_;
  std::optional<indexfmt::MergedCursor> names_;
  std::optional<indexfmt::MergedCursor> versions_;
  // No document in [unchanged_begin_, unchanged_end_) has a Version record.
  uint64_t unchanged_begin_ = 1;
  uint64_t unchanged_end_ = 0;
};

}  // namespace xylem::reader
