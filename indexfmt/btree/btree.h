// A bulk-loaded, immutable B+-tree from byte strings to byte strings.
//
//   section := (page | other data)* root root_size:u16
//
// Pages are kPageSize bytes, at multiples of it within the section; only the root has no padding, so a tiny
// tree is tiny. Between the pages lie long keys and values, and whatever the owner of the tree wrote to the
// same sink. An inner entry holds a key that no key of its child exceeds and the child's page number, as a
// varint.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "indexfmt/btree/page.h"

namespace xylem::indexfmt {

class BTreeWriter {
 public:
  explicit BTreeWriter(Sink& sink) : sink_(sink), leaf_(0, sink) {}

  /// Keys must strictly ascend in byte order.
  void add(std::string_view key, std::string_view value) { add_to(leaf_, key, value); }

  /// A tree without keys takes no bytes.
  void finish();

 private:
  struct Child {
    std::string last_key;
    uint64_t page = 0;
  };

  void add_to(PageBuilder& page, std::string_view key, std::string_view value);
  void close_page(PageBuilder& page);
  void write_pages();
  void finish_level(PageBuilder& page, uint8_t level);

  Sink& sink_;
  PageBuilder leaf_;
  std::string held_pages_;       // written in bulk, so that little is lost to alignment
  std::vector<Child> children_;  // the closed pages of the level being built
};

/// A position in a tree. It starts out invalid; call `seek`.
class BTreeCursor {
 public:
  explicit BTreeCursor(Region section) : section_(section) {}

  /// Moves to the first key that is not below `target`.
  void seek(std::string_view target);
  void next();

  bool valid() const { return !path_.empty() && path_.front().valid(); }
  std::string_view key() const { return path_.back().key(); }

  /// Points into the file, so it outlives the cursor.
  std::string_view value() const { return path_.back().value(); }
  ByteReader value_reader() const { return {value(), section_.origin()}; }
  const Region& section() const { return section_; }

  /// The number of levels, once `seek` was called.
  size_t height() const { return path_.size(); }

  /// The number of the current leaf, or nothing if the root is the only one.
  std::optional<uint64_t> leaf_page() const;

 private:
  void open_child(size_t depth);

  Region section_;
  std::vector<PageCursor> path_;  // from the root to a leaf
};

}  // namespace xylem::indexfmt
