// A version of a document is a list of pieces of the tape.
//
// The list is stored as a persistent tree in the append-only `pieces` sequence. Nodes end where their content
// says so, not at fixed counts, so a change to the list changes only the nodes around it and those above
// them; the rest are shared with the version before.
//
//   node := size:varint height:u8 (piece* | child_address:varint*)
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "indexfmt/tape/offsets.h"
#include "indexfmt/tape/token.h"

namespace xylem::indexfmt {

struct Piece {
  Extent extent;
  Level least_level = 0;  ///< among its tokens

  bool operator==(const Piece&) const = default;
};

using Pieces = std::vector<Piece>;

/// The addresses of stored nodes, by their content.
using KnownNodes = std::unordered_map<std::string_view, uint64_t>;

/// Gives the content of the node at an address.
using NodeReader = std::function<ByteReader(uint64_t address)>;

/// With `known`, also records the nodes that it reads.
Pieces read_pieces(uint64_t root, const NodeReader& read_node, KnownNodes* known = nullptr);

/// Appends the nodes that are not `known` to `nodes`, whose first byte has the address `base`, and returns
/// the root's address.
/// REQUIRES: `pieces` is not empty.
uint64_t write_pieces(std::span<const Piece> pieces, const KnownNodes& known, uint64_t base,
                      std::string& nodes);

/// Tokens that two versions have in common.
struct SharedStretch {
  Offsets in_old;
  Offsets in_new;
  Offsets size;
};

/// All of them, in order and as long as they can be. No token of the tape is in a version twice, and edits
/// keep the order of the tokens that stay, so the stretches ascend in both versions.
std::vector<SharedStretch> shared_stretches(std::span<const Piece> old_pieces,
                                            std::span<const Piece> new_pieces);

}  // namespace xylem::indexfmt
