// The context of a version: the encoding, DTD and inherited attributes that give its bytes their meaning.
#pragma once

#include <memory>
#include <string>
#include <utility>
#include <vector>

namespace xylem::indexfmt {

/// What a version's bytes are read in. Nothing here depends on the machine that indexed them.
struct DocumentContext {
  struct File {
    std::string system_id;                    ///< as written in the declaration that names it
    std::shared_ptr<const std::string> text;  ///< UTF-8; shared, as many documents have one DTD
  };
  using Pair = std::pair<std::string, std::string>;

  std::string encoding;             ///< iconv's name, with the byte order spelled out; empty for UTF-8
  std::string doctype;              ///< the whole DOCTYPE declaration, in UTF-8
  std::string internal_subset;      ///< what stands between its brackets
  std::vector<File> dtd_files;      ///< the external subset and its modules, in the order they were read
  std::vector<Pair> id_attributes;  ///< (element, attribute) declared as ID
  /// What a record takes from its ancestors, as (attribute, value): xmlns, xmlns:p, xml:lang and xml:base.
  std::vector<Pair> inherited;
};

}  // namespace xylem::indexfmt
