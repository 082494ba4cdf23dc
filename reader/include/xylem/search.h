// Ranked search: its options, and its hits.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "xylem/query.h"

namespace xylem {

/// `context` is bm25 with evidence from the elements around a hit.
enum class Model { bm25, decay, context };

/// The options of QueryOptions apply to `in`, and `documents` and `cancelled` to the whole search.
struct SearchOptions : QueryOptions {
  std::string in;        ///< XPath for the elements to rank; empty for each document's root
  bool focused = false;  ///< instead: the best elements at any depth, none inside another
  Model model = Model::bm25;
  uint64_t limit = 10;
  uint64_t offset = 0;
  std::vector<std::pair<std::string, double>> weights;  ///< (pattern, weight), laid over the index's
  std::optional<double> decay;
  bool feedback = false;    ///< search again with words of the best hits added
  bool exhaustive = false;  ///< score every match; the results are the same
  bool snippets = true;
  bool explain = false;
  bool no_stem = false;  ///< words match as written, but for case and accents
  bool plain = false;    ///< the query is words and nothing else: no character is syntax
};

struct Hit {
  /// Byte offsets in `snippet`.
  struct Match {
    uint64_t begin = 0;
    uint64_t end = 0;
  };

  Node node;
  double score = 0;
  std::string snippet;
  std::vector<Match> matches;
  std::string explanation;      ///< for people, if it was asked for
  std::optional<Node> passage;  ///< the innermost element around the snippet's first match
};

}  // namespace xylem
