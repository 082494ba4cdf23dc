// A stretch is a part of the tape that was written for one document. Two tables list them in tape order: one
// has the first version of each document, which is all there is of most; the other has deltas and whole
// copies.
#pragma once

#include <array>
#include <cstdint>

#include "indexfmt/codec/table.h"
#include "indexfmt/ids.h"
#include "indexfmt/tape/offsets.h"

namespace xylem::indexfmt {

/// A document whose first version has more bytes than this may span segments. It is in no document list and
/// in no stored count of documents; queries look into it instead.
inline constexpr uint64_t kLargeDocumentBytes = uint64_t{2} << 20;

struct DocumentRow {
  Extent stretch;  ///< empty if all its versions were dropped
  CommitNumber commit = 0;
  uint64_t version = 1;  ///< more if earlier ones were dropped
  BlobId context = BlobId::none;
  bool is_large = false;
  bool is_record = false;
  bool is_no_part = false;  ///< its name looks like `file#3`, but is the one that the user gave

  static constexpr size_t kColumns = 2 * kLanes.size() + 4;
  void write_to(TableWriter& table) const;
  static DocumentRow read(const Table& table, uint64_t row);
};

struct StretchRow {
  Extent stretch;
  DocumentId document{};

  static constexpr size_t kDocumentColumn = 2 * kLanes.size();
  static constexpr size_t kColumns = kDocumentColumn + 1;
  void write_to(TableWriter& table) const;
  static StretchRow read(const Table& table, uint64_t row);
};

/// Whether the document lists of the segment where a run ends, which begins at `segment`, describe it.
inline bool is_listed_run(const Extent& run, const Offsets& segment) {
  return run.begin.tokens() >= segment.tokens() && run.size.bytes() <= kLargeDocumentBytes;
}

/// In both tables, the columns of a stretch's end and size in a lane.
constexpr size_t end_column(Lane lane) { return static_cast<size_t>(lane); }
constexpr size_t size_column(Lane lane) { return kLanes.size() + static_cast<size_t>(lane); }

}  // namespace xylem::indexfmt
