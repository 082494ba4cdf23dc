// What a dictionary holds for one key: a list of positions, perhaps a document list, and changes to
// statistics.
//
//   entry   := head:varint postings document_list_size:varint? tallies
//   head    =  count << 3 | has_document_list << 2 | form
//   tallies := nothing                                  form 0: no change
//            | nothing                                  form 1: (n, n), where n is the count, or 1 for none
//            | (first << 1 | differs):signed second?    form 2: `second` is signed, and n unless it differs
//            | (commit_gap:varint signed signed)*       form 3; the others are of the segment's first commit
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "indexfmt/btree/btree.h"
#include "indexfmt/ids.h"
#include "indexfmt/lists/document_list.h"
#include "indexfmt/lists/document_map.h"
#include "indexfmt/lists/keys.h"
#include "indexfmt/lists/postings.h"

namespace xylem::indexfmt {

/// Two counters, or changes to them. What they count depends on the kind of key (keys.h).
struct Tally {
  int64_t first = 0;
  int64_t second = 0;

  Tally& operator+=(const Tally& other) {
    // Unsigned, as a file may hold anything.
    first = static_cast<int64_t>(static_cast<uint64_t>(first) + static_cast<uint64_t>(other.first));
    second = static_cast<int64_t>(static_cast<uint64_t>(second) + static_cast<uint64_t>(other.second));
    return *this;
  }
  bool operator==(const Tally&) const = default;
};

struct TallyChange {
  CommitNumber commit = 0;  ///< less the segment's first
  Tally tally;
};

class Entry {
 public:
  /// The entry that `cursor` stands on.
  explicit Entry(const BTreeCursor& cursor);

  /// Positions count from the start of the segment, in the key's lane.
  const PostingList& postings() const { return postings_; }

  /// Empty unless the word is frequent. The list of first versions comes first; one of runs may follow it.
  const Region& document_list() const { return document_list_; }

  /// Calls `visit` with each TallyChange, in order.
  template <class Visit>
  void for_each_change(Visit visit) const {
    ByteReader in = tallies_;
    if (form_ == kOnceEach || form_ == kOneChange) visit(TallyChange{0, only_change()});
    for (CommitNumber commit = 0; form_ == kHistory && !in.done();) {
      commit += in.varint();
      visit(TallyChange{commit, {in.signed_varint(), in.signed_varint()}});
    }
  }

 private:
  friend class DictionaryWriter;
  enum Form : uint8_t { kNoChange, kOnceEach, kOneChange, kHistory };

  Tally only_change() const;

  PostingList postings_;
  Region document_list_;
  uint8_t form_ = kNoChange;
  ByteReader tallies_;
};

struct WrittenLists {
  WrittenPostings postings;
  uint64_t document_list_size = 0;  ///< it follows the postings
};

/// Groups one word's positions by the rows of a table, into a document list.
class DocumentCounter {
 public:
  /// Positions ascend, also from one call to the next.
  void add(std::span<const uint64_t> positions, const DocumentMap& documents);

  /// Returns the list and starts another.
  std::string finish();

 private:
  void leave_document();

  DocumentListWriter list_;
  size_t document_ = 0;
  DocumentSpan span_;  // of that document
  uint64_t in_document_ = 0;
};

/// Writes the lists of one key after another: `begin`, any number of `add`, and `end`.
class ListWriter {
 public:
  explicit ListWriter(Sink& sink) : sink_(sink), postings_(sink) {}

  /// With `documents`, the key gets document lists if it is frequent.
  /// `count` is the number of positions to come.
  void begin(uint64_t count, KeyKind kind = KeyKind::word, const DocumentMaps* documents = nullptr);

  void add(uint64_t position) {
    postings_.add(position);
    if (documents_ == nullptr) return;
    uncounted_[uncounted_size_++] = position;
    if (uncounted_size_ == uncounted_.size()) count_in_documents();
  }

  WrittenLists end();

 private:
  void count_in_documents();

  Sink& sink_;
  PostingWriter postings_;
  const DocumentMaps* documents_ = nullptr;
  DocumentCounter in_first_versions_;
  DocumentCounter in_runs_;
  std::array<uint64_t, 64> uncounted_;  // held back, so that their cache misses overlap
  size_t uncounted_size_ = 0;
};

/// Writes a dictionary's keys, in ascending order, into the section that has their lists.
class DictionaryWriter {
 public:
  explicit DictionaryWriter(Sink& sink) : tree_(sink) {}

  /// The sink of `lists` began at `base` in the section. `changes` ascend by commit.
  void add(std::string_view key, const WrittenLists& lists, uint64_t base,
           std::span<const TallyChange> changes);

  void finish() { tree_.finish(); }

 private:
  BTreeWriter tree_;
  std::string value_;
};

}  // namespace xylem::indexfmt
