#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

struct sb_stemmer;

namespace xylem::indexfmt {

/// Recorded in an index. The library has no call that tells it; this is the release that Debian 12 has.
inline constexpr std::string_view kStemmerVersion = "snowball 2.2";

/// A Snowball stemmer. Not safe to share between threads.
class Stemmer {
 public:
  /// Throws ErrorCode::usage, with the valid names, for an unknown language.
  explicit Stemmer(std::string_view language);

  /// `word` is folded. The result is valid until the next call.
  std::string_view stem(std::string_view word);

 private:
  std::unique_ptr<sb_stemmer, void (*)(sb_stemmer*)> stemmer_;
};

/// Snowball's name for a language given by that name or its ISO 639-1 code, in any letter case.
/// Throws ErrorCode::usage, with the valid names, for an unknown one.
std::string language_name(std::string_view language);

}  // namespace xylem::indexfmt
