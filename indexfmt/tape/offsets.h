// Everything that was ever indexed lies on one append-only tape of tokens. Several sequences, or lanes, run
// along it, and a place on the tape, or in a document, has an offset in each.
#pragma once

#include <array>
#include <cstdint>

#include "indexfmt/codec/bytes.h"

namespace xylem::indexfmt {

enum class Lane : uint8_t {
  tokens,
  bytes,            ///< of the source
  words,            ///< of text
  attribute_words,  ///< of `text_attributes`
  exact_words,      ///< those of both kinds that are `exact`; they count in no length
};

inline constexpr std::array kLanes = {Lane::tokens, Lane::bytes, Lane::words, Lane::attribute_words,
                                      Lane::exact_words};

/// A place, or the distance between two.
struct Offsets {
  std::array<uint64_t, kLanes.size()> lanes{};

  uint64_t& operator[](Lane lane) { return lanes[static_cast<size_t>(lane)]; }
  uint64_t operator[](Lane lane) const { return lanes[static_cast<size_t>(lane)]; }
  uint64_t tokens() const { return (*this)[Lane::tokens]; }
  uint64_t bytes() const { return (*this)[Lane::bytes]; }

  /// Of a distance: the length that ranking sees.
  uint64_t scored_words() const {
    return (*this)[Lane::words] + (*this)[Lane::attribute_words] - (*this)[Lane::exact_words];
  }

  Offsets& operator+=(const Offsets& other) {
    for (const Lane lane : kLanes) (*this)[lane] += other[lane];
    return *this;
  }
  friend Offsets operator+(Offsets a, const Offsets& b) { return a += b; }
  friend Offsets operator-(Offsets a, const Offsets& b) {
    for (const Lane lane : kLanes) a[lane] -= b[lane];
    return a;
  }
  bool operator==(const Offsets&) const = default;
};

/// A stretch of the tape.
struct Extent {
  Offsets begin;
  Offsets size;

  Offsets end() const { return begin + size; }
  bool operator==(const Extent&) const = default;
};

inline void put_offsets(std::string& out, const Offsets& offsets) {
  for (const Lane lane : kLanes) put_varint(out, offsets[lane]);
}

inline Offsets read_offsets(ByteReader& in) {
  Offsets offsets;
  for (const Lane lane : kLanes) offsets[lane] = in.varint();
  return offsets;
}

}  // namespace xylem::indexfmt
