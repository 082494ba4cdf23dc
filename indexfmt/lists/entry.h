// What a dictionary holds for one key: a list of positions, perhaps a document list, and changes to
// statistics.
//
//   entry   := head:varint postings (offset:varint size:varint)? tallies      head = count << 3 | listed << 2
//   | form tallies := nothing                                     form 0: no change; form 1: (1, 1) in the
//   first commit
//            | tally                                       form 2: in the segment's first commit
//            | (commit_gap:varint tally)*                  form 3
//   tally   := signed signed
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "indexfmt/btree/btree.h"
#include "indexfmt/ids.h"
#include "indexfmt/lists/document_list.h"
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

  /// Empty unless the word is frequent.
  const Region& document_list() const { return document_list_; }

  /// Calls `visit` with each TallyChange, in order.
  template <class Visit>
  void for_each_change(Visit visit) const {
    ByteReader in = tallies_;
    if (form_ == kOneOfEach) visit(TallyChange{0, {1, 1}});
    for (CommitNumber commit = 0; form_ > kOneOfEach && !in.done();) {
      if (form_ == kHistory) commit += in.varint();
      visit(TallyChange{commit, {in.signed_varint(), in.signed_varint()}});
    }
  }

 private:
  friend class DictionaryWriter;
  enum Form : uint8_t { kNoChange, kOneOfEach, kOneChange, kHistory };

  PostingList postings_;
  Region document_list_;
  uint8_t form_ = kNoChange;
  ByteReader tallies_;
};

/// Where a document lies in a lane of words, counted from the start of the segment.
struct DocumentSpan {
  uint64_t begin = 0;
  uint32_t size = 0;    ///< 0 for a document that is in no document list
  uint32_t length = 0;  ///< Offsets::scored_words
};

/// Writes a dictionary: for each key in ascending order, `begin`, any number of `add`, and `end`.
class DictionaryWriter {
 public:
  explicit DictionaryWriter(Sink& sink) : sink_(sink), tree_(sink), postings_(sink) {}

  /// With `documents`, one for each of the segment's, the key gets a document list if it is frequent.
  /// `count` is the number of positions to come.
  void begin(uint64_t count, std::span<const DocumentSpan> documents = {});

  void add(uint64_t position) {
    postings_.add(position);
    if (documents_.empty()) return;
    if (position - documents_[document_].begin < documents_[document_].size) {
      ++in_document_;
    } else {
      enter_document(position);
    }
  }

  /// `changes` ascend by commit.
  void end(std::string_view key, std::span<const TallyChange> changes);

  void finish() { tree_.finish(); }

 private:
  void enter_document(uint64_t position);
  void leave_document();

  Sink& sink_;
  BTreeWriter tree_;
  PostingWriter postings_;
  DocumentListWriter document_list_;
  std::span<const DocumentSpan> documents_;
  size_t document_ = 0;
  uint64_t in_document_ = 0;
  std::string value_;
};

}  // namespace xylem::indexfmt
