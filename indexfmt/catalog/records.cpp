#include "indexfmt/catalog/records.h"

#include <algorithm>

#include "indexfmt/codec/compression.h"

namespace xylem::indexfmt {
namespace {

constexpr size_t kNumberBytes = 6;
constexpr uint64_t kGreatestNumber = (uint64_t{1} << 8 * kNumberBytes) - 1;

enum VersionFlags : uint8_t { kRemoved = 1, kHasDelta = 2, kHasWhole = 4, kEdited = 8 };

/// Big-endian, so that keys sort as the numbers do.
std::string with_number(std::string key, uint64_t number, size_t bytes = kNumberBytes) {
  while (bytes-- > 0) put_byte(key, number >> 8 * bytes);
  return key;
}

void put_pairs(std::string& out, const std::vector<DocumentContext::Pair>& pairs) {
  put_varint(out, pairs.size());
  for (const auto& [first, second] : pairs) {
    put_string(out, first);
    put_string(out, second);
  }
}

std::vector<DocumentContext::Pair> read_pairs(ByteReader& in) {
  std::vector<DocumentContext::Pair> pairs(in.count());
  for (auto& [first, second] : pairs) {
    first = in.string();
    second = in.string();
  }
  return pairs;
}

}  // namespace

namespace catalog_key {

std::string name(std::string_view name) { return std::string(kNames).append(name); }
std::string document(DocumentId id) { return with_number("d", raw(id)); }
std::string commit(CommitNumber commit) { return with_number("c", commit); }
std::string blob(BlobId id) { return with_number("b", raw(id), 8); }
std::string large_document(DocumentId id) { return with_number(std::string(kLargeDocuments), raw(id)); }

std::string versions(DocumentId id) { return with_number(std::string(kVersions), raw(id)); }
std::string version(DocumentId id, CommitNumber commit) {
  return with_number(versions(id), kGreatestNumber - std::min(commit, kGreatestNumber));
}
CommitNumber commit_in_version(std::string_view key) {
  return kGreatestNumber - number_at(key, 1 + kNumberBytes);
}

std::string changes(CommitNumber commit) { return with_number("e", commit); }
std::string change(CommitNumber commit, DocumentId id) { return with_number(changes(commit), raw(id)); }

std::string tombstone(std::string_view name) { return std::string(kTombstones).append(name); }

std::string retired(DocumentId id) { return with_number(std::string(kRetired), raw(id)); }
std::string retired(DocumentId id, std::string_view parent_label) {
  return retired(id).append(parent_label).append(1, '\0');
}
std::string retired(DocumentId id, std::string_view parent_label, const Step& last) {
  return retired(id, parent_label).append(last.to_string());
}

uint64_t number_at(std::string_view key, size_t prefix_size) {
  uint64_t number = 0;
  for (const char byte : key.substr(std::min(prefix_size, key.size()), kNumberBytes)) {
    number = number << 8 | static_cast<uint8_t>(byte);
  }
  return number;
}

}  // namespace catalog_key

std::string encode(const Version& version) {
  std::string out;
  put_byte(out, (version.removed ? kRemoved : 0) | (version.delta ? kHasDelta : 0) |
                    (version.whole ? kHasWhole : 0) | (version.is_edited ? kEdited : 0));
  for (const uint64_t field : {version.number, raw(version.context), raw(version.attachments), version.bytes,
                               version.bytes_added, version.bytes_removed}) {
    put_varint(out, field);
  }
  if (version.delta) put_varint(out, *version.delta);
  if (version.whole) {
    put_offsets(out, version.whole->begin);
    put_offsets(out, version.whole->size);
  }
  return out;
}

Version read_version(std::string_view key, ByteReader in) {
  const uint8_t flags = in.byte();
  Version version{catalog_key::commit_in_version(key), in.varint(), (flags & kRemoved) != 0,
                  BlobId{in.varint()}, BlobId{in.varint()}};
  version.is_edited = (flags & kEdited) != 0;
  version.bytes = in.varint();
  version.bytes_added = in.varint();
  version.bytes_removed = in.varint();
  if ((flags & kHasDelta) != 0) version.delta = in.varint();
  if ((flags & kHasWhole) != 0) version.whole = Extent{read_offsets(in), read_offsets(in)};
  in.require(version.removed || version.delta || version.whole, "a version has no content");
  return version;
}

std::string encode(const CommitRecord& commit) {
  std::string out;
  put_signed(out, commit.time);
  put_string(out, commit.message);
  for (const uint64_t count :
       {commit.documents, commit.live_documents, commit.added, commit.changed, commit.removed}) {
    put_varint(out, count);
  }
  return out;
}

CommitRecord read_commit(ByteReader in) {
  return {in.signed_varint(), std::string(in.string()), in.varint(), in.varint(), in.varint(), in.varint(),
          in.varint()};
}

std::string encode(const RetiredSteps& steps) {
  std::string out;
  put_step(out, steps.first);
  put_step(out, steps.last);
  return out;
}

RetiredSteps read_retired(ByteReader in) { return {read_step(in), read_step(in)}; }

std::string encode(const std::vector<Attachment>& attachments) {
  std::string out;
  for (const Attachment& attachment : attachments) {
    put_string(out, attachment.name);
    put_string(out, attachment.label);
    put_fixed(out, raw(attachment.content), 8);
    put_varint(out, attachment.size);
  }
  return out;
}

std::vector<Attachment> read_attachments(ByteReader in) {
  std::vector<Attachment> attachments;
  while (!in.done()) {
    attachments.push_back(
        {std::string(in.string()), std::string(in.string()), BlobId{in.fixed(8)}, in.varint()});
  }
  return attachments;
}

std::string encode_blob(std::string_view content) {
  std::string out;
  put_varint(out, content.size());
  const std::string frame = compress(content);
  return out.append(frame.size() < content.size() ? frame : content);
}

std::string read_blob(ByteReader in) {
  const uint64_t size = in.varint();
  if (size == in.rest().size()) return std::string(in.rest());
  std::string content;
  decompress(in.rest(), size, in.origin(), content);
  return content;
}

std::string encode(const DocumentContext& context, const std::function<BlobId(std::string_view)>& store) {
  std::string out;
  put_string(out, context.encoding);
  put_string(out, context.doctype);
  put_string(out, context.internal_subset);
  put_varint(out, context.dtd_files.size());
  for (const DocumentContext::File& file : context.dtd_files) {
    put_string(out, file.system_id);
    put_fixed(out, raw(store(*file.text)), 8);
  }
  put_pairs(out, context.id_attributes);
  put_pairs(out, context.inherited);
  return out.find_first_not_of('\0') == std::string::npos ? std::string() : out;
}

DocumentContext read_context(ByteReader in, const std::function<std::string(BlobId)>& fetch) {
  DocumentContext context;
  if (in.done()) return context;
  context.encoding = in.string();
  context.doctype = in.string();
  context.internal_subset = in.string();
  context.dtd_files.resize(in.count());
  for (DocumentContext::File& file : context.dtd_files) {
    file.system_id = in.string();
    const BlobId text{in.fixed(8)};
    if (fetch) file.text = std::make_shared<const std::string>(fetch(text));
  }
  context.id_attributes = read_pairs(in);
  context.inherited = read_pairs(in);
  return context;
}

}  // namespace xylem::indexfmt
