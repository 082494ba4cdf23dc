// Counts results under the values of a stored column, with an array of counters for each block. No key is
// read until the end, when the blocks' dictionaries are merged.
#pragma once

#include <string_view>
#include <vector>

#include "reader/api/access.h"
#include "reader/columns/stored_column.h"
#include "reader/tables/value_counts.h"

namespace xylem::reader {

class FacetCounter {
 public:
  /// Throws ErrorCode::usage unless all the corpora have the column, with one type.
  FacetCounter(const Corpora& corpora, std::string_view name);

  indexfmt::ColumnType type() const { return type_; }

  /// Counts one result of the document.
  void add(size_t corpus, DocumentId document);

  /// Counts one result for each.
  void add(size_t corpus, const DocumentBits& documents);

  /// The values are keys.
  std::vector<Group> largest(uint64_t limit, uint64_t memory) const;

 private:
  struct InCorpus {
    std::shared_ptr<const Store> store;
    StoredColumn column;
    CommitNumber commit;
    std::vector<std::vector<uint64_t>> counters;  // for each block, by ordinal; empty until one is needed
  };

  indexfmt::ColumnType type_;
  std::vector<InCorpus> corpora_;
  std::vector<indexfmt::Ordinal> ordinals_;
};

}  // namespace xylem::reader
