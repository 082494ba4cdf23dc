// What `--repair` reads: characters that XML forbids, raw or as references; a surrogate pair written as two
// references; and an `&` that begins no reference.
//
// The source is never changed. Expat is fed a masked copy of the same length, so that its offsets hold for
// the source, and each fragment gets its repaired markup as an aside. Masking needs no knowledge of the
// markup: where `&` is legal, as in CDATA, so is the mask, and the mask is not legal in a name or between
// attributes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace xylem::pipeline {

/// An `&` begins a reference only if the `;` follows within so many bytes.
inline constexpr size_t kLongestReference = 256;

/// Whether `text` begins with a character that XML forbids.
bool begins_with_forbidden_character(std::string_view text);

/// Makes the text of a stream acceptable to Expat, one slice after another.
class FaultMask {
 public:
  /// The first `size` bytes of `text`, or up to two more so as not to part a fault. The result lasts until
  /// the next call. REQUIRES: `text` goes on for kLongestReference bytes after them, or to the stream's end.
  std::string_view apply(std::string_view text, size_t size);

 private:
  std::string masked_;
};

class Repairer {
 public:
  /// One tag, comment, instruction or stretch of character data, made well-formed. A forbidden character
  /// becomes U+FFFD. The result is `markup` itself if that is sound, and else lasts until the next call. It
  /// is cut off somewhere past `longest` bytes.
  std::string_view repair(std::string_view markup, uint64_t longest = UINT64_MAX);

  uint64_t repairs() const { return repairs_; }

 private:
  std::string repaired_;
  uint64_t repairs_ = 0;
};

}  // namespace xylem::pipeline
