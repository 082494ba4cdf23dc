// Looks keys up in the dictionaries of all segments at once.
#pragma once

#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "indexfmt/btree/merged_cursor.h"
#include "indexfmt/lists/entry.h"
#include "indexfmt/lists/keys.h"
#include "reader/storage/store.h"

namespace xylem::reader {

/// The stored lists of any number of distinct keys of one lane. It only points into the store, so it is cheap
/// to make and may be shared between threads. Occurrences reads it.
struct Lists {
  struct Part {
    size_t segment;
    indexfmt::PostingList postings;  ///< counted from the segment's start
    indexfmt::Region document_list;  ///< likewise; empty unless this is a frequent, scored word
  };

  Lane lane = Lane::tokens;
  std::vector<Part> parts;
  uint64_t count = 0;  ///< positions on the whole tape, so also of versions that the snapshot does not see

  /// Adds the key that `cursor` stands on.
  void add(const indexfmt::MergedCursor& cursor);
  void add(const Lists& other);
};

/// Not safe to share between threads.
class Dictionaries {
 public:
  Dictionaries(const Store& store, CommitNumber commit) : store_(store), commit_(commit) {}

  /// A cursor of the caller's own, for scans.
  indexfmt::MergedCursor cursor(indexfmt::Dictionary dictionary) const {
    return indexfmt::MergedCursor(store_.sections(indexfmt::section::of(dictionary)));
  }

  /// Looking keys up in ascending order is fastest.
  Lists lists(std::string_view key);

  /// Nothing if the range has more than `most_keys` keys.
  std::optional<Lists> lists(const indexfmt::KeyRange& range, size_t most_keys);

  /// The key's statistics in the snapshot.
  indexfmt::Tally tally(std::string_view key);
  indexfmt::Tally tally(const indexfmt::MergedCursor& cursor) const;

 private:
  indexfmt::MergedCursor& seek(std::string_view key);

  const Store& store_;
  CommitNumber commit_;
  std::array<std::optional<indexfmt::MergedCursor>, 3> cursors_;
};

}  // namespace xylem::reader
