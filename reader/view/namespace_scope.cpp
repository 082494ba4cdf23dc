#include "reader/view/namespace_scope.h"

#include <algorithm>
#include <unordered_set>

#include "indexfmt/text/markup.h"

namespace xylem::reader {

using namespace indexfmt;

void NamespaceScope::add_tag(std::string_view start_tag) {
  const auto before = static_cast<std::ptrdiff_t>(innermost_first_.size());
  std::string scratch;
  for (AttributeScanner scanner(start_tag); scanner.next();) {
    if (!is_namespace_declaration(scanner.name())) continue;
    innermost_first_.emplace_back(scanner.name(), decode_attribute(scanner.raw_value(), scratch));
  }
  std::reverse(innermost_first_.begin() + before, innermost_first_.end());
}

std::vector<DocumentContext::Pair> NamespaceScope::declarations(const DocumentContext& context) && {
  innermost_first_.insert(innermost_first_.end(), context.inherited.rbegin(), context.inherited.rend());
  if (innermost_first_.empty()) return {};
  std::vector<DocumentContext::Pair> declarations;
  std::unordered_set<std::string_view> seen = {"xmlns:xml"};
  for (const DocumentContext::Pair& pair : innermost_first_) {
    if (is_namespace_declaration(pair.first) && seen.insert(pair.first).second && !pair.second.empty())
      declarations.push_back(pair);
  }
  std::ranges::reverse(declarations);
  return declarations;
}

}  // namespace xylem::reader
