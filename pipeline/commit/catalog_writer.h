// Puts blobs and catalog records into the segment being built. What the index has already is not written
// again.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>

#include "formats/schema/schema.h"
#include "pipeline/commit/segment_flusher.h"

namespace xylem::pipeline {

class CatalogWriter {
 public:
  explicit CatalogWriter(SegmentFlusher& segments) : segments_(segments) {}

  /// Equal content gets one id.
  BlobId put_blob(std::string_view content);
  BlobId put_context(const indexfmt::DocumentContext& context);

  void put_schema(const formats::Schema& schema);

  /// Keeps a copy of the settings, for when the manifest is lost.
  void put_settings(const indexfmt::Settings& settings);

  /// The encoded InputMemory, settled or not; empty if there is none.
  const std::string& input_memory();
  void put_input_memory(const std::string& encoded);

  /// The keys that lead from a new document's name to its id, and back.
  void put_document(const std::string& name, DocumentId id, bool is_large);

  /// Records the deletion of a name that was never here, for the index that this one may be merged into.
  /// False if that is known already.
  bool put_tombstone(const std::string& name, CommitNumber commit);

  /// REQUIRES: the segments are settled, so that the catalog shows every blob.
  void forget_new_blobs() { new_blobs_.clear(); }

 private:
  void put_if_changed(std::string_view key, const std::string& value);

  SegmentFlusher& segments_;
  std::unordered_map<BlobId, uint64_t> new_blobs_;  // with a second hash of the content
  std::optional<std::string> input_memory_;
};

/// The schema that fixes an index's type ids, if it has one. `catalog` is a Catalog or a LenientReader.
template <class AnyCatalog>
std::optional<formats::Schema> stored_schema(AnyCatalog& catalog) {
  std::optional<indexfmt::ByteReader> id = catalog.get(indexfmt::catalog_key::kSchema);
  if (!id) return std::nullopt;
  return formats::deserialize_schema(catalog.blob(BlobId{id->fixed(8)}));
}

}  // namespace xylem::pipeline
