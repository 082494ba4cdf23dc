// The small part of XPath in which patches select their targets (RFC 5261, section 8):
//
//   selector  := ('/' | '//')? step ('/' step)*
//   step      := (name | '*' | '@' name | 'text()' | 'comment()' | 'processing-instruction()') predicate*
//   predicate := '[' number ']' | '[' ('.' | '@' name | name) '=' literal ']'
//
// A selector means here what it means as XPath. This form of it can be looked up in a draft.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "xylem/node.h"

namespace xylem::pipeline {

struct SelectorTest {
  NodeKind kind = NodeKind::element;
  std::string name;                ///< as written; empty for any
  std::optional<std::string> uri;  ///< if it is set, the prefix of `name` does not count

  auto operator<=>(const SelectorTest&) const = default;
};

struct SelectorPredicate {
  uint64_t position = 0;                ///< 0 for a comparison
  std::optional<SelectorTest> operand;  ///< an attribute or a child; nothing for the node itself
  std::string value;
};

struct SelectorStep {
  SelectorTest test;
  std::vector<SelectorPredicate> predicates;
};

struct Selector {
  bool at_any_depth = false;  ///< of the first step, which is then an element's, with comparisons only
  std::vector<SelectorStep> steps;
};

/// Nothing if the text is other XPath, or none. `namespaces` are the patch's, as (prefix, URI).
std::optional<Selector> parse_selector(std::string_view text,
                                       const std::vector<std::pair<std::string, std::string>>& namespaces);

}  // namespace xylem::pipeline
