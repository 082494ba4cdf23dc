// The addresses that results print: labels, paths with positions, and ordinals.
#pragma once

#include <array>
#include <boost/container/flat_map.hpp>
#include <boost/container/small_vector.hpp>
#include <string>
#include <vector>

#include "reader/view/nodes.h"

namespace xylem::reader {

/// Says where nodes stand. It remembers the ancestors of the last one and how far it has counted their
/// children, so nodes that come in document order cost little each.
class Locator {
 public:
  explicit Locator(DocumentView& view) : view_(view) {}

  /// An element's label; for any other node its parent's; empty where that is the document.
  std::string label(NodeRef node);

  /// `/paper[1]/body[1]/chapter[2]/text()[1]`
  std::string path(NodeRef node);

  /// Of elements. The position is that among siblings of one name, from 1.
  uint64_t position(TokenIndex element);
  std::string ssord(TokenIndex element);
  std::string oetid(TokenIndex element);

 private:
  /// An ancestor, with the number of its children of each sort before `counted_to`.
  // NOLINTNEXTLINE(bugprone-exception-escape): a small map that is moved never has to allocate
  struct Frame {
    TokenIndex start = 0;
    TokenIndex end = 0;
    size_t label_size = 0;  // each of these four is 0 until it is asked for
    size_t path_size = 0;
    uint64_t ordinal = 0;
    uint64_t same_name_ordinal = 0;

    TokenIndex counted_to = 0;
    std::array<uint64_t, 6> by_kind{};
    boost::container::small_flat_map<uint32_t, uint64_t, 4> by_name;
  };

  TokenIndex element_of(NodeRef node);
  void descend_to(TokenIndex element);
  bool within_walk(const Frame& parent, TokenIndex child) const;
  size_t depth_known(size_t Frame::*size, size_t least) const;
  void count_up_to(Frame& parent, TokenIndex child);
  uint64_t ordinal(size_t depth);
  uint64_t same_name_ordinal(size_t depth);

  DocumentView& view_;
  std::vector<Frame> frames_;  // from the document node down
  std::string label_;          // those of the frames are prefixes of these
  std::string path_;
};

}  // namespace xylem::reader
