// Gathers rows of one column in memory, and writes them as a block (column_block.h).
#pragma once

#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "indexfmt/columns/column_block.h"
#include "indexfmt/segment/sink.h"

namespace xylem::indexfmt {

class ColumnWriter {
 public:
  explicit ColumnWriter(uint64_t column_id) : column_id_(column_id) {}

  /// Rows may come in any order. Of two for one version, the later holds.
  void add_row(DocumentId document, CommitNumber commit, std::span<const std::string> keys);
  void add_rows(const ColumnBlock& block);

  /// What it holds, and what writing that will take.
  uint64_t memory() const;

  /// Writes the rows, if there are any, and forgets them.
  void flush(Sink& sink);

 private:
  struct Row {
    DocumentId document;
    CommitNumber commit;
    size_t begin;  // in `key_ids_`, as is the next
    size_t end;
  };

  uint32_t id_of(const std::string& key);
  void sort_rows();

  /// Returns the ordinal of each key id.
  std::vector<Ordinal> write_dictionary(std::string& dictionary, std::vector<uint64_t>& buckets) const;

  uint64_t column_id_;
  std::unordered_map<std::string, uint32_t> ids_;  // in the order of first use
  uint64_t key_bytes_ = 0;
  std::vector<Row> rows_;
  std::vector<uint32_t> key_ids_;
};

/// Writes the blocks of several sections, oldest first, as one section. It keeps the columns of `column_ids`,
/// and joins neighbouring blocks that are small. `progress` is told the bytes of each step.
void merge_columns(std::span<const Region> sections, std::span<const uint64_t> column_ids, Sink& sink,
                   const std::function<void(uint64_t)>& progress);

}  // namespace xylem::indexfmt
