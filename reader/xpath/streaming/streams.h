// Streams that are made of other streams.
#pragma once

#include <functional>
#include <vector>

#include "reader/xpath/sequences/item_stream.h"
#include "reader/xpath/streaming/node_stream.h"

namespace xylem::reader::xpath {

/// One after the other.
StreamPointer concatenated(std::vector<StreamPointer> streams);

/// Their union.
StreamPointer merged(std::vector<StreamPointer> streams);

/// The nodes of `stream` that are among the `others`, or that are not.
StreamPointer intersection(StreamPointer stream, StreamPointer others);
StreamPointer difference(StreamPointer stream, StreamPointer others);

/// REQUIRES: the items are nodes. They keep their order, even if it is not that of the documents.
StreamPointer batched(ItemStream items);

/// Keeps the nodes that `keep` accepts, given their position in the whole stream, and ends after
/// `last_position`.
using KeepNode = std::function<bool(const DocumentNodes&, NodeRef, uint64_t position)>;
StreamPointer filtered(StreamPointer stream, uint64_t last_position, KeepNode keep);

/// Hands all the nodes of each document to `change` at once.
StreamPointer by_document(StreamPointer stream, std::function<void(DocumentNodes&)> change);

}  // namespace xylem::reader::xpath
