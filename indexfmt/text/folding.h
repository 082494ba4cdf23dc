// Maps text to the form in which words are compared: NFKC_Casefold, then diacritics off.
//
// The unit of mapping is a cluster: a character and all that can combine with it. Clusters map independently,
// so their results can be cached, and Unicode's tables are consulted once for each distinct one.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "indexfmt/text/characters.h"
#include "indexfmt/text/diacritics.h"

namespace xylem::indexfmt {

struct FoldedChar {
  CharClass type = CharClass::separator;
  uint8_t size = 0;
  std::array<char, 4> utf8{};
};

/// Not safe to share between threads.
class Folder {
 public:
  explicit Folder(Diacritics diacritics) : diacritics_(diacritics) {}

  /// Folds the cluster that begins at `at` and moves past it. The result is valid until the next call. It may
  /// be empty, for ignorable characters. Bytes that are not UTF-8 are separators.
  /// REQUIRES: at < text.size()
  const std::vector<FoldedChar>& fold_cluster(std::string_view text, size_t& at);

  /// The same for a run of clusters that begin beyond ASCII and fold to nothing but CharClass::word. Writes
  /// as many as surely fit into `out`, perhaps none, and returns their size.
  size_t fold_letters(std::string_view text, size_t& at, std::span<char> out);

  /// The same for all of a text.
  std::string fold_text(std::string_view text);

  /// Whether the character at `at` belongs to the cluster before it.
  bool combines(std::string_view text, size_t at);

 private:
  struct Folded {
    std::array<char, 15> letters{};  // all the characters, if they fit and are of CharClass::word
    uint8_t letters_size = 0;
    std::vector<FoldedChar> chars;
  };
  struct Character {
    bool known = false;
    bool combines = false;
    Folded folded;
  };
  struct ShortCluster {
    uint64_t bytes = 0;  // no character that combines has a zero byte, so these tell the size too
    Folded folded;
  };
  using Page = std::array<Character, 128>;

  const Character& character(std::string_view text, size_t& at);
  const Character& learn(char32_t c);
  const Folded& fold_several(std::string_view cluster);
  const Folded& fold_and_keep(std::string_view cluster);
  Folded fold(std::string_view cluster) const;

  Diacritics diacritics_;
  std::vector<std::unique_ptr<Page>> pages_;
  std::vector<ShortCluster> short_clusters_;  // a cache with one place for each
  std::unordered_map<std::string, Folded> clusters_;
  std::string cluster_;
};

}  // namespace xylem::indexfmt
