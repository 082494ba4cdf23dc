#include "pipeline/commit/catalog_writer.h"

#include "indexfmt/codec/hash.h"

namespace xylem::pipeline {

using namespace indexfmt;

BlobId CatalogWriter::put_blob(std::string_view content) {
  if (content.empty()) return BlobId::none;
  const std::shared_ptr<reader::Corpus> stored = segments_.corpus();
  const uint64_t check = hash(content, 1);
  // Other content with the same hash takes the next id.
  for (BlobId id{hash(content) | 1};; id = BlobId{raw(id) + 2}) {
    if (const auto found = new_blobs_.find(id); found != new_blobs_.end()) {
      if (found->second == check) return id;
      continue;
    }
    const std::optional<ByteReader> known = stored->catalog().get(catalog_key::blob(id));
    if (known && read_blob(*known) != content) continue;
    if (!known) segments_.builder().put(catalog_key::blob(id), encode_blob(content));
    new_blobs_.emplace(id, check);
    return id;
  }
}

BlobId CatalogWriter::put_context(const DocumentContext& context) {
  return put_blob(encode(context, [this](std::string_view file) { return put_blob(file); }));
}

void CatalogWriter::put_if_changed(std::string_view key, const std::string& value) {
  const std::optional<ByteReader> known = segments_.corpus()->catalog().get(key);
  if (!known || known->rest() != value) segments_.builder().put(std::string(key), value);
}

void CatalogWriter::put_schema(const formats::Schema& schema) {
  std::string id;
  put_fixed(id, raw(put_blob(formats::serialize(schema))), 8);
  put_if_changed(catalog_key::kSchema, id);
}

void CatalogWriter::put_settings(const Settings& settings) {
  put_if_changed(catalog_key::kSettings, encode(settings));
}

const std::string& CatalogWriter::input_memory() {
  if (input_memory_) return *input_memory_;
  const std::optional<ByteReader> stored = segments_.corpus()->catalog().get(catalog_key::kInputMemory);
  return input_memory_.emplace(stored ? stored->rest() : "");
}

void CatalogWriter::put_input_memory(const std::string& encoded) {
  segments_.builder().put(std::string(catalog_key::kInputMemory), input_memory_.emplace(encoded));
}

void CatalogWriter::put_document(const std::string& name, DocumentId id, bool is_large) {
  SegmentBuilder& builder = segments_.builder();
  std::string number;
  put_varint(number, raw(id));
  builder.put(catalog_key::name(name), std::move(number));
  builder.put(catalog_key::document(id), name);
  if (is_large) builder.put(catalog_key::large_document(id), {});
}

bool CatalogWriter::put_tombstone(const std::string& name, CommitNumber commit) {
  if (segments_.corpus()->catalog().get(catalog_key::tombstone(name))) return false;
  std::string value;
  put_varint(value, commit);
  segments_.builder().put(catalog_key::tombstone(name), std::move(value));
  return true;
}

}  // namespace xylem::pipeline
