// Works out which namespace declarations hold at an element, from its start tag and those around it.
#pragma once

#include <string_view>
#include <vector>

#include "indexfmt/catalog/context.h"

namespace xylem::reader {

class NamespaceScope {
 public:
  /// The innermost comes first.
  void add_tag(std::string_view start_tag);

  /// As (xmlns or xmlns:p, URI), outermost first. Overridden and undeclared ones are left out, and so is
  /// `xml`.
  std::vector<indexfmt::DocumentContext::Pair> declarations(const indexfmt::DocumentContext& context) &&;

 private:
  std::vector<indexfmt::DocumentContext::Pair> innermost_first_;
};

}  // namespace xylem::reader
