// The walk behind `extract`, which gives a row for each element.
#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "reader/view/locator.h"

namespace xylem::reader {

/// Visits a document's elements in order, with the sibling lists of the structure model.
class ElementWalk {
 public:
  explicit ElementWalk(DocumentView& view);

  bool next();

  DocumentView& view() const { return view_; }
  const PathSummary& summary() const { return view_.corpus().summary(); }
  Locator& locator() const { return locator_; }
  std::string_view document() const { return document_; }

  TokenIndex element() const { return open_.back().element; }
  PathId path_id() const { return view_.token(element()).path; }
  const std::string& label() const { return open_.back().label; }

  /// Empty for the root.
  std::string_view parent_label() const { return parent().label; }

  size_t child_count() const { return open_.back().children.size(); }
  std::vector<std::string> child_labels() const { return labels(open_.back(), open_.back().children); }

  /// Of the first among siblings of one name, all of them; of the others, none.
  size_t namesake_count() const { return namesakes().size(); }
  std::vector<std::string> namesake_labels() const { return labels(parent(), namesakes()); }

  /// Its own text nodes, joined.
  std::string own_text() const;

 private:
  struct Frame {
    TokenIndex element;
    std::string label;
    std::vector<TokenIndex> children;
    std::unordered_map<uint32_t, std::vector<TokenIndex>> by_name;
    size_t visited = 0;
  };

  const Frame& parent() const { return open_[open_.size() - 2]; }
  uint32_t name_of(TokenIndex element) const { return summary().type(view_.token(element).path).name; }
  void enter(TokenIndex element, std::string label);
  std::span<const TokenIndex> namesakes() const;
  std::string child_label(const Frame& frame, TokenIndex child) const;
  std::vector<std::string> labels(const Frame& frame, std::span<const TokenIndex> children) const;

  DocumentView& view_;
  std::string_view document_;
  mutable Locator locator_;
  std::vector<Frame> open_;  // from the document node down
};

}  // namespace xylem::reader
