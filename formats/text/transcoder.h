// Conversion between UTF-8 and other encodings, through iconv.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "formats/error.h"

namespace xylem::formats {

/// Stands in decoded text for each code unit that is wrong in its encoding. It is never part of UTF-8, so
/// whoever reads the text trips over it in the right place.
inline constexpr char kUndecodable = '\xFF';

/// Turns a stream of bytes into UTF-8. As some encodings have a shift state, one object serves one pass:
/// either to decode, or to measure behind another object that decodes.
class Decoder {
 public:
  /// Null if iconv does not know `encoding`.
  static std::unique_ptr<Decoder> open(const std::string& encoding);
  virtual ~Decoder() = default;

  /// Appends to `out`, and returns how many bytes it used. Unless `at_end`, it leaves an incomplete
  /// character.
  virtual size_t decode(std::string_view bytes, bool at_end, std::string& out) = 0;

  /// How many of `bytes` it takes to give `text`, which is the start of their decoding.
  virtual size_t measure(std::string_view bytes, std::string_view text) = 0;
};

/// The error for an encoding that Xylem knows by name, but that this system cannot convert.
InputError missing_encoding(const std::string& encoding, const Place& place = {});

/// All of `bytes` as UTF-8. Throws InputError for an unknown encoding.
std::string decode_all(std::string_view bytes, const std::string& encoding);

/// Whether the meaning of a byte depends on escape sequences before it.
bool has_shift_state(std::string_view encoding);

/// Turns UTF-8 into a known encoding without a shift state.
class Encoder {
 public:
  explicit Encoder(const std::string& encoding);
  ~Encoder();

  /// Nothing, unless the bytes decode to exactly `text` again. REQUIRES: `text` is UTF-8.
  std::optional<std::string> encode(std::string_view text);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace xylem::formats
