// The results of the question `query`: those of its XPath over the corpus or from one element, or the
// elements of a type id.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "reader/questions/request.h"
#include "reader/tables/result_reader.h"
#include "xylem/index.h"

namespace xylem::reader {

class QueryItems {
 public:
  QueryItems(const Snapshot& snapshot, const Request& request);

  bool yields_nodes() const;
  std::optional<Item> next();

  /// REQUIRES: it yields nodes, and `reader` has the snapshot's corpora.
  std::optional<Found> next_found(const ResultReader& reader);

  /// Passes over at most so many, and returns their number.
  uint64_t skip(uint64_t count);

  std::vector<std::string> hints() const { return results_ ? results_->hints() : std::vector<std::string>(); }
  std::string explain() const { return results_ ? results_->explain() : "evaluated from one element\n"; }

 private:
  std::optional<Results> results_;
  std::vector<Item> relative_;  // the last first
  bool relative_yields_nodes_ = false;
};

}  // namespace xylem::reader
