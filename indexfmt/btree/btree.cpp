#include "indexfmt/btree/btree.h"

#include <cassert>
#include <utility>

namespace xylem::indexfmt {
namespace {

constexpr size_t kHeldPages = 128;
constexpr size_t kTrailerBytes = 2;

}  // namespace

void BTreeWriter::add_to(PageBuilder& page, std::string_view key, std::string_view value) {
  if (page.add(key, value)) return;
  close_page(page);
  page.add(key, value);
}

void BTreeWriter::close_page(PageBuilder& page) {
  assert(!page.empty() && held_pages_.size() % kPageSize == 0);
  children_.push_back({std::string(page.last_key())});
  held_pages_.append(page.take());
  held_pages_.resize(divide_up(held_pages_.size(), kPageSize) * kPageSize);
  if (held_pages_.size() == kHeldPages * kPageSize) write_pages();
}

void BTreeWriter::write_pages() {
  assert(held_pages_.size() / kPageSize <= children_.size());
  if (held_pages_.empty()) return;
  uint64_t page = divide_up(sink_.size(), kPageSize);
  sink_.append(std::string(page * kPageSize - sink_.size(), '\0'));
  for (size_t i = children_.size() - held_pages_.size() / kPageSize; i < children_.size(); ++i) {
    children_[i].page = page++;
  }
  sink_.append(held_pages_);
  held_pages_.clear();
}

void BTreeWriter::finish() {
  if (!leaf_.empty()) finish_level(leaf_, 0);
}

void BTreeWriter::finish_level(PageBuilder& page, uint8_t level) {
  if (children_.empty()) {
    std::string root = page.take();
    put_fixed(root, root.size(), kTrailerBytes);
    sink_.append(root);
    return;
  }
  close_page(page);
  write_pages();
  PageBuilder parent(level + 1, sink_);
  for (const Child& child : std::exchange(children_, {})) {
    std::string pointer;
    put_varint(pointer, child.page);
    add_to(parent, child.last_key, pointer);
  }
  finish_level(parent, level + 1);
}

void BTreeCursor::open_child(size_t depth) {
  assert(depth + 1 < path_.size() && path_[depth].valid());
  const uint64_t page = ByteReader(path_[depth].value(), section_.origin()).varint();
  path_[depth + 1].open(section_, page * kPageSize, kPageSize);
  section_.require(path_[depth + 1].level() + 1 == path_[depth].level(), "a tree page is on the wrong level");
}

void BTreeCursor::seek(std::string_view target) {
  if (section_.empty()) return;
  if (path_.empty()) {
    const uint64_t end = section_.size() - kTrailerBytes;
    const uint64_t size = load_short(section_.read(end, kTrailerBytes));
    PageCursor root;
    root.open(section_, end - size, size);
    path_.resize(root.level() + 1, root);
  } else if (valid() && path_.size() > 1 && key() <= target && target <= path_[path_.size() - 2].key()) {
    // Ascending look-ups mostly stay on one leaf.
    path_.back().seek(target);
    section_.require(path_.back().valid(), "a tree page lacks its last key");
    return;
  }
  path_.front().seek(target);
  if (!valid()) return;
  for (size_t depth = 0; depth + 1 < path_.size(); ++depth) {
    open_child(depth);
    path_[depth + 1].seek(target);
    section_.require(path_[depth + 1].valid(), "a tree page lacks its last key");
  }
}

void BTreeCursor::next() {
  assert(valid());
  size_t depth = path_.size() - 1;
  path_[depth].next();
  if (path_[depth].valid() || depth == 0) return;
  const std::string passed(key());
  while (depth > 0 && !path_[depth].valid()) path_[--depth].next();
  if (!valid()) return;
  for (; depth + 1 < path_.size(); ++depth) open_child(depth);
  // Without this, pages that point to one child many times could make a walk endless.
  section_.require(key() > passed, "the keys of a tree do not ascend");
}

std::optional<uint64_t> BTreeCursor::leaf_page() const {
  if (path_.size() < 2) return std::nullopt;
  return ByteReader(path_[path_.size() - 2].value(), section_.origin()).varint();
}

}  // namespace xylem::indexfmt
