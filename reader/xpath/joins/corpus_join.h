// A Join in a path over all documents, as in `for $r in //ref return //entry[@id = $r/@to]`.
//
// At first the path is planned anew for each value, and looks that up in the indexes. Once those plans have
// cost as much as reading every key would, the keys are read into a hash table, which answers from then on.
// So a short loop reads little, and a long one takes linear time even if no index has its keys.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "reader/xpath/evaluation/evaluator.h"

namespace xylem::reader::xpath {

class CorpusJoin {
 public:
  /// Null unless the first step of `path` that has variables has a join. `path` starts at the documents.
  static std::unique_ptr<CorpusJoin> of(const Expr& path, EveryDocument& top);

  CorpusJoin(const Expr& path, size_t step, EveryDocument& top);

  /// The path to all nodes that have a key. It has no variables.
  const Expr& keyed_nodes() const { return keyed_nodes_; }

  /// Reads the keys, unless that has been tried. It gives up if a key is an error, or they are too many.
  void make_table();
  bool has_table() const { return table_ != nullptr; }

  /// The nodes of the path for the present values of its variables. REQUIRES: has_table()
  StreamPointer look_up();

 private:
  struct Row {
    size_t corpus;
    DocumentId document;
    NodeRef node;
  };
  class Partners;

  const LocationStep& step() const { return path_.steps[keyed_nodes_.steps.size() - 1]; }
  JoinCounts& counts() const;

  const Expr& path_;
  EveryDocument& top_;
  Expr keyed_nodes_;
  JoinCondition condition_;
  bool tried_ = false;
  std::vector<Row> rows_;
  std::unique_ptr<JoinTable> table_;
};

}  // namespace xylem::reader::xpath
