// What `extract` tells of an element: its place in the structure model.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "reader/tables/result_reader.h"

namespace xylem::reader {

/// Reads the element that a ResultReader is at. Elements that come in document order cost little each.
class ElementModel {
 public:
  explicit ElementModel(ResultReader& result) : result_(result) {}

  DocumentView& view() { return result_.view(); }
  const PathSummary& summary() { return view().corpus().summary(); }
  Locator& locator() { return Access::document(result_.node()).locator; }

  TokenIndex element() const { return result_.found().node.token; }
  PathId path_id() { return view().token(element()).path; }
  std::string label() { return locator().label({element()}); }

  /// Empty for the root.
  std::string parent_label();

  size_t child_count();
  std::vector<std::string> child_labels();

  /// Of the first among siblings of one name, all of them; of the others, none.
  size_t namesake_count() { return namesakes().size(); }
  std::vector<std::string> namesake_labels();

  /// Its own text nodes, joined.
  std::string own_text();

 private:
  struct Child {
    uint32_t name;
    TokenIndex element;

    auto operator<=>(const Child&) const = default;
  };

  /// The children of one element, in order of their names.
  struct Family {
    const Corpus* corpus = nullptr;
    uint64_t view_serial = 0;
    TokenIndex begin = 0;
    TokenIndex end = 0;
    std::vector<Child> children;
  };

  uint32_t name_of(TokenIndex element) { return summary().type(view().token(element).path).name; }
  std::span<const Child> namesakes();

  ResultReader& result_;
  std::vector<Family> families_;  // the last that was asked for on each level
};

}  // namespace xylem::reader
