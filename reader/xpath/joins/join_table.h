// The hash table of a Join: for each value of the key, the rows that have it. What a row is, its owner knows.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "reader/xpath/sequences/item_stream.h"
#include "reader/xpath/sequences/memory.h"
#include "reader/xpath/syntax/ast.h"

namespace xylem::reader::xpath {

/// The parts of a Join.
struct JoinCondition {
  JoinCondition(const Join& join, std::span<const Expr> predicates);

  const Expr& comparison;
  const Expr& key;
  const Expr& value;

  /// Whether the rows that a table gives need not be tested with that predicate again.
  bool settles_predicate;
};

class JoinTable {
 public:
  using Rows = std::vector<uint32_t>;

  /// `row_bytes` is what the owner keeps for each row.
  JoinTable(MemoryBudget& budget, size_t row_bytes) : share_(&budget), row_bytes_(row_bytes) {}

  /// Adds the next row. REQUIRES: its keys are nodes, text or numbers.
  void add_row(ItemStream keys);

  /// The rows with a key that is `=` to one of the values, in order.
  Rows find(ItemStream values);

  uint32_t size() const { return rows_; }

 private:
  using ByNumber = std::unordered_map<double, Rows>;

  const ByNumber& texts_as_numbers();

  MemoryBudget::Share share_;
  size_t row_bytes_;
  uint32_t rows_ = 0;
  std::unordered_map<std::string, Rows> by_text_;
  ByNumber by_number_;
  std::optional<ByNumber> texts_as_numbers_;
  std::string buffer_;
};

/// What --explain says of a join.
struct JoinCounts {
  uint64_t tables = 0;
  uint64_t rows = 0;
  uint64_t look_ups = 0;

  void operator+=(const JoinCounts& more) {
    *this = {tables + more.tables, rows + more.rows, look_ups + more.look_ups};
  }
};

}  // namespace xylem::reader::xpath
