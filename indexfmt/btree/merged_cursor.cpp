#include "indexfmt/btree/merged_cursor.h"

#include <cassert>

namespace xylem::indexfmt {

MergedCursor::MergedCursor(const std::vector<Region>& sections) : trees_(sections.begin(), sections.end()) {}

void MergedCursor::seek(std::string_view target) {
  const bool forward = positioned_ && target >= sought_;
  for (BTreeCursor& tree : trees_) {
    if (!forward || (tree.valid() && tree.key() < target)) tree.seek(target);
  }
  sought_ = target;
  positioned_ = true;
  find_holders();
}

void MergedCursor::next() {
  assert(valid());
  for (const size_t holder : holders_) trees_[holder].next();
  positioned_ = false;
  find_holders();
}

void MergedCursor::find_holders() {
  holders_.clear();
  for (size_t i = 0; i < trees_.size(); ++i) {
    if (!trees_[i].valid()) continue;
    const int order = holders_.empty() ? 0 : trees_[i].key().compare(key());
    if (order < 0) holders_.clear();
    if (order <= 0) holders_.push_back(i);
  }
}

}  // namespace xylem::indexfmt
