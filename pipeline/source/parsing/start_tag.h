// What a DTD does to a start tag, written into the tag, so that readers of the index need no DTD.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "pipeline/source/parsing/entities.h"
#include "pipeline/source/prolog/doctype.h"

namespace xylem::pipeline {

/// Makes start tags self-contained: entities resolved, tokenised values normalised, defaults added.
class StartTagCompleter {
 public:
  explicit StartTagCompleter(Entities& entities) : entities_(entities) {}

  /// Returns `tag` itself if it needs nothing, else a tag that lasts until the next call. `rules` may be
  /// null. REQUIRES: `tag` is well-formed, and has so many `attributes`.
  std::string_view complete(std::string_view tag, size_t attributes, const AttributeRules* rules);

 private:
  void rewrite_value(std::string_view raw, bool is_tokenised);
  void add_defaults(const AttributeRules& rules);
  void copy_up_to(const char* position);

  Entities& entities_;
  std::string_view uncopied_;  ///< the rest of the tag, after what `result_` stands for
  std::string result_;
  std::string value_;
  std::vector<std::string_view> written_;
};

}  // namespace xylem::pipeline
