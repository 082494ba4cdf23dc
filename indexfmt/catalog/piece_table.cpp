#include "indexfmt/catalog/piece_table.h"

#include <algorithm>
#include <cassert>
#include <memory_resource>
#include <numeric>
#include <unordered_set>

namespace xylem::indexfmt {
namespace {

constexpr size_t kLeastItems = 2;
constexpr size_t kMostItems = 64;
constexpr unsigned kMaxHeight = 48;

/// True for one item in sixteen.
bool ends_node(uint64_t identity) { return (identity + 1) * 0x9E3779B97F4A7C15 >> 60 == 0; }

void put_piece(std::string& out, const Piece& piece, const Offsets& previous_end) {
  for (const Lane lane : kLanes)
    put_signed(out, static_cast<int64_t>(piece.extent.begin[lane] - previous_end[lane]));
  put_offsets(out, piece.extent.size);
  put_varint(out, piece.least_level);
}

Piece read_piece(ByteReader& in, const Offsets& previous_end) {
  Piece piece;
  for (const Lane lane : kLanes)
    piece.extent.begin[lane] = previous_end[lane] + static_cast<uint64_t>(in.signed_varint());
  piece.extent.size = read_offsets(in);
  piece.least_level = in.varint32();
  return piece;
}

class TreeReader {
 public:
  TreeReader(const NodeReader& read_node, KnownNodes* known) : read_node_(read_node), known_(known) {}

  void read(uint64_t address, unsigned below, Pieces& out) {
    ByteReader in = read_node_(address);
    in.require(visited_.insert(address).second, "a piece table holds a node twice");
    if (known_ != nullptr) known_->emplace(in.rest(), address);
    const unsigned height = in.byte();
    in.require(height < below, "a piece table is too deep");
    for (Offsets previous_end; !in.done();) {
      if (height > 0) {
        read(in.varint(), height, out);
      } else {
        previous_end = out.emplace_back(read_piece(in, previous_end)).extent.end();
      }
    }
  }

 private:
  const NodeReader& read_node_;
  KnownNodes* known_;
  std::pmr::monotonic_buffer_resource memory_;
  std::pmr::unordered_set<uint64_t> visited_{&memory_};
};

class TreeWriter {
 public:
  TreeWriter(const KnownNodes& known, uint64_t base, std::string& nodes)
      : known_(known), base_(base), nodes_(nodes) {}

  /// An item's identity is the tape address of its last piece, which stays the same while that piece does.
  struct Item {
    uint64_t address;
    uint64_t identity;
  };

  /// Groups `count` items into nodes. `put(node, i, first)` appends one and returns its identity.
  template <class Put>
  std::vector<Item> write_level(uint8_t height, size_t count, Put put) {
    std::vector<Item> written;
    for (size_t i = 0; i < count;) {
      std::string node(1, static_cast<char>(height));
      uint64_t identity = 0;
      for (size_t items = 1; i < count; ++items) {
        identity = put(node, i++, items == 1);
        if (items == kMostItems || (items >= kLeastItems && ends_node(identity))) break;
      }
      written.push_back({store(node), identity});
    }
    return written;
  }

 private:
  uint64_t store(const std::string& node) {
    if (const auto found = known_.find(node); found != known_.end()) return found->second;
    const uint64_t address = base_ + nodes_.size();
    put_string(nodes_, node);
    return address;
  }

  const KnownNodes& known_;
  uint64_t base_;
  std::string& nodes_;
};

std::vector<Offsets> starts_of(std::span<const Piece> pieces) {
  std::vector<Offsets> starts(pieces.size());
  for (size_t i = 1; i < pieces.size(); ++i) starts[i] = starts[i - 1] + pieces[i - 1].extent.size;
  return starts;
}

}  // namespace

Pieces read_pieces(uint64_t root, const NodeReader& read_node, KnownNodes* known) {
  Pieces pieces;
  TreeReader(read_node, known).read(root, kMaxHeight, pieces);
  return pieces;
}

uint64_t write_pieces(std::span<const Piece> pieces, const KnownNodes& known, uint64_t base,
                      std::string& nodes) {
  assert(!pieces.empty());
  TreeWriter writer(known, base, nodes);
  std::vector<TreeWriter::Item> level =
      writer.write_level(0, pieces.size(), [&](std::string& node, size_t i, bool first) {
        put_piece(node, pieces[i], first ? Offsets{} : pieces[i - 1].extent.end());
        return pieces[i].extent.begin.tokens();
      });
  for (uint8_t height = 1; level.size() > 1; ++height) {
    level = writer.write_level(height, level.size(), [&](std::string& node, size_t i, bool) {
      put_varint(node, level[i].address);
      return level[i].identity * 0xD6E8FEB86659FD93 + 1;
    });
  }
  return level.front().address;
}

std::vector<SharedStretch> shared_stretches(std::span<const Piece> old_pieces,
                                            std::span<const Piece> new_pieces) {
  const std::vector<Offsets> old_starts = starts_of(old_pieces);
  const auto end_token = [&](size_t i) { return old_pieces[i].extent.end().tokens(); };
  std::vector<size_t> by_address(old_pieces.size());
  std::iota(by_address.begin(), by_address.end(), 0);
  std::ranges::sort(by_address, {}, end_token);

  const auto later = [](const Offsets& a, const Offsets& b) { return a.tokens() > b.tokens() ? a : b; };
  const auto earlier = [](const Offsets& a, const Offsets& b) { return a.tokens() < b.tokens() ? a : b; };
  std::vector<SharedStretch> shared;
  Offsets new_start;
  for (const Piece& piece : new_pieces) {
    const Extent& ours = piece.extent;
    for (auto it = std::ranges::upper_bound(by_address, ours.begin.tokens(), {}, end_token);
         it != by_address.end() && old_pieces[*it].extent.begin.tokens() < ours.end().tokens(); ++it) {
      const Extent& theirs = old_pieces[*it].extent;
      const Offsets begin = later(ours.begin, theirs.begin);
      const SharedStretch stretch{old_starts[*it] + (begin - theirs.begin), new_start + (begin - ours.begin),
                                  earlier(ours.end(), theirs.end()) - begin};
      if (!shared.empty() && shared.back().in_old + shared.back().size == stretch.in_old &&
          shared.back().in_new + shared.back().size == stretch.in_new) {
        shared.back().size += stretch.size;
      } else {
        shared.push_back(stretch);
      }
    }
    new_start += ours.size;
  }
  return shared;
}

}  // namespace xylem::indexfmt
