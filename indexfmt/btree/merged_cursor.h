// The trees of all segments, read as one.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "indexfmt/btree/btree.h"

namespace xylem::indexfmt {

/// Walks several trees as one, each distinct key once. It starts out invalid; call `seek`.
class MergedCursor {
 public:
  explicit MergedCursor(const std::vector<Region>& sections);

  void seek(std::string_view target);
  void next();

  bool valid() const { return !holders_.empty(); }
  bool within(std::string_view prefix) const { return valid() && key().starts_with(prefix); }
  std::string_view key() const { return trees_[holders_.back()].key(); }

  /// The trees that have the current key, in ascending order.
  const std::vector<size_t>& holders() const { return holders_; }
  const BTreeCursor& tree(size_t index) const { return trees_[index]; }

  /// The value in the last tree that has the key.
  ByteReader newest_value() const { return trees_[holders_.back()].value_reader(); }

 private:
  void find_holders();

  std::vector<BTreeCursor> trees_;
  std::vector<size_t> holders_;
  bool positioned_ = false;
  std::string sought_;  // no tree has a key in [sought_, its current key), unless `next` was called since
};

}  // namespace xylem::indexfmt
