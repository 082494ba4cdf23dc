// Writes a node as XML that can stand alone.
#pragma once

#include "reader/view/nodes.h"

namespace xylem::reader {

enum class Inherited {
  nothing,     ///< the markup as it stands
  everything,  ///< the outermost element also gets the namespaces and the record's attributes that it
               ///< inherits
};

/// A node as UTF-8 that needs no DTD: entities are resolved and defaults written out. An attribute or a
/// namespace is written as `name="value"`. `sink` must not read from the corpus.
void write_xml(DocumentView& view, NodeRef node, Inherited inherited, const ByteSink& sink);

std::string to_xml(DocumentView& view, NodeRef node, Inherited inherited);

}  // namespace xylem::reader
