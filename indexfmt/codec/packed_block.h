// Up to 128 integers of any size, in tiers. The first tier has the low bits of all of them, and each further
// tier the next bits of those that have more. So a block of small gaps with some large ones, which is what
// words that come in bursts give, costs little more than its entropy, and every tier is unpacked with SIMD.
//
//   block := base:u8? tier+                     base = 3 << 5 | what is added to each, as in regular records
//   tier  := head:u8 bit_stream going_on        head = form << 5 | width
//   going_on := nothing                         form 0: the last tier
//             | bit_stream                      form 1: a bit for each value of this tier
//             | count:u8 place:u8*              form 2: their places in this tier
#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "indexfmt/codec/bytes.h"

namespace xylem::indexfmt {

inline constexpr size_t kBlockValues = 128;

/// Chooses the tiers that make the block smallest.
void put_block(std::string& out, std::span<const uint64_t> values);

/// Reads a block of `out.size()` values.
void read_block(ByteReader& in, std::span<uint64_t> out);

}  // namespace xylem::indexfmt
