// The stored values of one column for some versions of documents, as in Lucene's doc values: a sorted
// dictionary of keys, and for each row the ordinals of its keys. A segment's `columns` section is a sequence
// of such blocks.
//
//   block  := header_size:u8 header bit_stream* dictionary
//   header := column:u64 keys dictionary_size documents commits ends ordinals buckets     five packed arrays
//
// A row is a version, known by its document and its commit, and rows ascend by these. With `ends`, the
// ordinals of row `i` are those from `ends[i - 1]` to `ends[i]`. Without, no row has two, and `ordinals[i]`
// is 1 more than the row's ordinal, or 0. `buckets` has the offset of every 16th key. A key is `shared
// suffix:string`, where it shares its first bytes with the key before it in the bucket.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "indexfmt/columns/packed_array.h"
#include "indexfmt/ids.h"

namespace xylem::indexfmt {

inline constexpr uint32_t kKeysInBucket = 16;

/// The place of a key in the dictionary of one block.
using Ordinal = uint32_t;

/// Safe to use from several threads.
class ColumnBlock {
 public:
  /// The blocks of a section, in order. Only their headers are read.
  static std::vector<ColumnBlock> all_in(Region section);

  uint64_t column_id() const { return column_id_; }
  const Region& bytes() const { return bytes_; }

  /// There is at least one.
  uint64_t rows() const { return documents_.size(); }
  DocumentId document(uint64_t row) const { return DocumentId{documents_[row]}; }
  CommitNumber commit(uint64_t row) const { return commits_[row]; }

  /// Whether it has one row for each document from its first to its last.
  bool is_consecutive() const { return documents_.is_consecutive(); }

  bool has_lists() const { return ends_.size() > 0; }

  /// Makes many rows quicker to read.
  void preload() {
    for (PackedArray* array : {&documents_, &commits_, &ends_, &ordinals_}) array->preload();
  }

  /// The row of the document's newest version up to `commit`. The search starts at `hint`, and moves it.
  std::optional<uint64_t> find(DocumentId document, CommitNumber commit, uint64_t& hint) const;

  template <class Visit>
  void for_each_ordinal(uint64_t row, Visit visit) const {
    if (!has_lists()) {
      if (const uint64_t stored = ordinals_[row]; stored != 0) visit(checked(stored - 1));
      return;
    }
    const uint64_t end = ends_[row];
    bytes_.require(end <= ordinals_.size(), "a column's row runs past its values");
    for (uint64_t i = row == 0 ? 0 : ends_[row - 1]; i < end; ++i) visit(checked(ordinals_[i]));
  }

  Ordinal key_count() const { return key_count_; }
  uint64_t dictionary_bytes() const { return dictionary_.size(); }

  /// In order, and sooner than one by one.
  void for_each_key(const std::function<void(const std::string&)>& visit) const;

  /// REQUIRES: `ordinal < key_count()`.
  std::string key(Ordinal ordinal) const;

  /// The number of keys that sort before `key`.
  Ordinal rank(std::string_view key) const;

 private:
  explicit ColumnBlock(Region rest);

  Ordinal checked(uint64_t ordinal) const {
    bytes_.require(ordinal < key_count_, "a column's value is not in its dictionary");
    return static_cast<Ordinal>(ordinal);
  }

  Region bytes_;
  uint64_t column_id_ = 0;
  Ordinal key_count_ = 0;
  PackedArray documents_;
  PackedArray commits_;
  PackedArray ends_;
  PackedArray ordinals_;
  PackedArray buckets_;
  Region dictionary_;
  DocumentId first_document_{};
  DocumentId last_document_{};
};

}  // namespace xylem::indexfmt
