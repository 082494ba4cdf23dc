// Carries names from a patch into the document. Each keeps its namespace: under the document's own prefix for
// it if there is one, and else with a declaration. A prefix that the patch does not bind is the document's.
#pragma once

#include <map>
#include <string>
#include <string_view>

#include "formats/patch/patch.h"
#include "pipeline/edit/draft.h"

namespace xylem::pipeline {

using Bindings = std::map<std::string, std::string>;  ///< prefix to URI

/// The prefixes in scope at a node, with `xml`.
Bindings bindings_at(Draft& draft, const Draft::Node& node);

class NameMapper {
 public:
  /// For names that go into `parent`.
  NameMapper(const formats::PatchOperation& operation, Draft& draft, const Draft::Node& parent);

  /// The name to write. If it needs a declaration, that is added to `missing`.
  std::string map(std::string_view name, bool is_attribute, bool may_rename, Bindings& missing) const;

  std::string map_content(const std::string& content) const;

 private:
  std::string uri_in_document(const std::string& prefix) const;
  bool is_rebound(const std::string& prefix) const;
  std::string map_tag(std::string_view source, bool may_rename, Bindings& missing) const;

  Bindings patch_;
  Bindings document_;
};

}  // namespace xylem::pipeline
