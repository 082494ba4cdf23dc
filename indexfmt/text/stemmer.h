// The languages that an index can have, and Snowball's stemmers for them.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "indexfmt/settings.h"

struct sb_stemmer;

namespace xylem::indexfmt {

/// It has rules of its own, and no stems.
inline constexpr std::string_view kKorean = "korean";

constexpr bool has_stemmer(std::string_view language) { return !language.empty() && language != kKorean; }

/// A Snowball stemmer. Not safe to share between threads.
class Stemmer {
 public:
  /// `language` is as `language_name` gives it. Throws ErrorCode::usage if it has no stemmer.
  explicit Stemmer(std::string_view language);

  /// `word` is folded. The result is valid until the next call.
  std::string_view stem(std::string_view word);

 private:
  std::unique_ptr<sb_stemmer, void (*)(sb_stemmer*)> stemmer_;
};

/// The English name, which is Snowball's, of a language given by that name or its ISO 639-1 code, in any
/// letter case. Throws ErrorCode::usage, with the valid names, for an unknown one.
std::string language_name(std::string_view language);

/// What an index with these settings records of the stemmer. The library has no call that tells its version,
/// so this is a hash of the stems that it gives for a fixed list of words.
std::string stemmer_version(const TextSettings& settings);

}  // namespace xylem::indexfmt
