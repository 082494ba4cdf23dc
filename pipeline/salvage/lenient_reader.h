// Reads a damaged index one segment at a time, so that damage in one hides nothing of the others.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "indexfmt/btree/btree.h"
#include "indexfmt/catalog/records.h"
#include "indexfmt/common_names.h"
#include "reader/storage/store.h"
#include "xylem/error.h"

namespace xylem::pipeline {

/// False if `read` meets damage.
template <class Read>
bool is_readable(Read read) {
  try {
    read();
    return true;
  } catch (const Error& error) {
    if (error.code() != ErrorCode::damaged) throw;
    return false;
  }
}

class LenientReader {
 public:
  explicit LenientReader(const reader::SegmentFiles& files) : files_(files) {}

  /// Visits the catalog's keys with this prefix, oldest segment first. False if some may be missing.
  bool scan(std::string_view prefix,
            const std::function<void(std::string_view key, indexfmt::ByteReader value)>& visit) const;

  /// The newest value that can be read.
  std::optional<indexfmt::ByteReader> get(std::string_view key) const;

  /// Throws ErrorCode::damaged if it is lost.
  std::string blob(BlobId id) const;

  /// The first and the last commit that have a record; (1, 0) if none has.
  std::pair<CommitNumber, CommitNumber> commits() const;

  /// Gives the source bytes of a stretch, without what is damaged. Returns the number of those that are
  /// missing.
  uint64_t read_source(const Extent& stretch, const std::function<void(std::string_view)>& sink);

 private:
  const reader::SegmentFiles& files_;
  std::string block_;
  std::optional<uint64_t> block_begin_;  // on the tape
};

}  // namespace xylem::pipeline
