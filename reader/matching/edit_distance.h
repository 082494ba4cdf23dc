// How far apart two words are. An edit inserts, deletes or replaces a character, or swaps two neighbours.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace xylem::reader {

/// The distances between the prefixes of one word and those of another. Only the last three rows are kept.
class EditTable {
 public:
  explicit EditTable(std::string_view word);

  /// The size of the shortest prefix of `other` with which no word within `most_edits` begins; 0 if there is
  /// none, and then `distance` is that of `other`.
  size_t hopeless_prefix(std::string_view other, uint32_t most_edits);

  uint32_t distance() const { return row_.back(); }

 private:
  void add_row(int32_t previous, int32_t character);

  std::vector<int32_t> word_;
  std::vector<uint32_t> earlier_;
  std::vector<uint32_t> last_;
  std::vector<uint32_t> row_;
};

size_t edit_distance(std::string_view a, std::string_view b);

}  // namespace xylem::reader
