#include "reader/storage/catalog.h"

#include <algorithm>

namespace xylem::reader {

using namespace indexfmt;

namespace {

Version first_version(const DocumentRow& row) {
  const uint64_t bytes = row.stretch.size.bytes();
  if (row.stretch.size.tokens() == 0) return {row.commit, row.version, true};
  return {row.commit, row.version, false, row.context, BlobId::none, std::nullopt, row.stretch, bytes, bytes};
}

}  // namespace

Catalog::Catalog(const Store& store)
    : store_(store), documents_(store, section::kDocuments), stretches_(store, section::kStretches) {}

MergedCursor& Catalog::lazy(std::optional<MergedCursor>& slot) const {
  return slot ? *slot : slot.emplace(cursor());
}

std::optional<ByteReader> Catalog::get(std::string_view key) {
  MergedCursor& records = lazy(any_);
  records.seek(key);
  if (!records.valid() || records.key() != key) return std::nullopt;
  return records.newest_value();
}

std::optional<DocumentId> Catalog::find(std::string_view name) {
  std::optional<ByteReader> value = get(catalog_key::name(name));
  return value ? std::optional(DocumentId{value->varint()}) : std::nullopt;
}

std::string_view Catalog::name(DocumentId id) {
  const std::string key = catalog_key::document(id);
  MergedCursor& records = lazy(names_);
  records.seek(key);
  store_.require(records.valid() && records.key() == key, "a document has no name");
  return records.newest_value().rest();
}

DocumentRow Catalog::row(DocumentId id) {
  const size_t segment = store_.segment_holding(raw(id), [](const Marks& marks) { return marks.documents; });
  store_.require(segment < store_.files().size(), "a document is unknown");
  return documents_.row({segment, raw(id) - store_.coverage(segment).begin.documents});
}

std::optional<DocumentId> Catalog::first_ending_after(Lane lane, uint64_t position) {
  const auto place = documents_.first_ending_after(lane, position);
  if (!place) return std::nullopt;
  return DocumentId{store_.coverage(place->segment).begin.documents + place->row};
}

std::optional<DocumentId> Catalog::next_changed(DocumentId from) {
  if (raw(from) < unchanged_begin_ || raw(from) > unchanged_end_) {
    MergedCursor& records = lazy(versions_);
    records.seek(catalog_key::versions(from));
    unchanged_begin_ = raw(from);
    unchanged_end_ =
        records.within(catalog_key::kVersions) ? catalog_key::number_at(records.key(), 1) : UINT64_MAX;
    store_.require(unchanged_end_ >= raw(from), "the catalog is out of order");
  }
  return unchanged_end_ == UINT64_MAX ? std::nullopt : std::optional(DocumentId{unchanged_end_});
}

std::optional<Version> Catalog::version_at(DocumentId id, CommitNumber commit) {
  if (next_changed(id) == id) {
    MergedCursor& records = lazy(versions_);
    records.seek(catalog_key::version(id, commit));
    if (records.within(catalog_key::versions(id))) return read_version(records.key(), records.newest_value());
  }
  const DocumentRow first = row(id);
  return first.commit <= commit ? std::optional(first_version(first)) : std::nullopt;
}

std::vector<Version> Catalog::history(DocumentId id, CommitNumber commit) {
  std::vector<Version> versions;
  const std::string prefix = catalog_key::versions(id);
  MergedCursor& records = lazy(versions_);
  for (records.seek(catalog_key::version(id, commit)); records.within(prefix); records.next()) {
    versions.push_back(read_version(records.key(), records.newest_value()));
  }
  // A record in the commit that added the document takes the place of the first version.
  const DocumentRow first = row(id);
  if (first.commit <= commit && (versions.empty() || versions.back().commit != first.commit)) {
    versions.push_back(first_version(first));
  }
  std::ranges::reverse(versions);
  return versions;
}

Pieces Catalog::pieces(const Version& version, KnownNodes* known) {
  return version.whole ? Pieces{{*version.whole, 0}} : pieces(*version.delta, known);
}

Pieces Catalog::pieces(uint64_t root, KnownNodes* known) {
  if (piece_sections_.empty()) piece_sections_ = store_.sections(section::kPieces);
  const NodeReader read_node = [&](uint64_t address) {
    const size_t segment =
        store_.segment_holding(address, [](const Marks& marks) { return marks.piece_bytes; });
    store_.require(segment < piece_sections_.size(), "a piece table is missing");
    const Region& nodes = piece_sections_[segment];
    const uint64_t offset = address - store_.coverage(segment).begin.piece_bytes;
    constexpr uint64_t kSizeBytes = 3;
    ByteReader head = nodes.reader(offset, kSizeBytes);
    const uint64_t size = head.varint();
    return nodes.reader(offset + kSizeBytes - head.rest().size(), size);
  };
  return read_pieces(root, read_node, known);
}

CommitRecord Catalog::commit(CommitNumber number) {
  if (number == 0) return {};
  const std::optional<ByteReader> value = get(catalog_key::commit(number));
  store_.require(value.has_value(), "a commit has no record");
  return read_commit(*value);
}

std::string Catalog::blob(BlobId id) {
  if (id == BlobId::none) return {};
  const std::optional<ByteReader> value = get(catalog_key::blob(id));
  store_.require(value.has_value(), "stored content is missing");
  return read_blob(*value);
}

DocumentContext Catalog::context(BlobId id, bool with_files) {
  std::function<std::string(BlobId)> fetch;
  if (with_files) fetch = [this](BlobId file) { return blob(file); };
  return read_context({blob(id), store_.name().c_str()}, fetch);
}

std::vector<Attachment> Catalog::attachments(BlobId id) {
  return read_attachments({blob(id), store_.name().c_str()});
}

}  // namespace xylem::reader
