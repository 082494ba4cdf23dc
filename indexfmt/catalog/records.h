// The catalog: names, versions, commits and stored content, in a B+-tree in each segment. Where several
// segments have a key, the last one's value holds. A later release may add fields to the end of any value.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "indexfmt/catalog/context.h"
#include "indexfmt/ids.h"
#include "indexfmt/label.h"
#include "indexfmt/tape/offsets.h"

namespace xylem::indexfmt {

namespace catalog_key {

inline constexpr std::string_view kNames = "n";
inline constexpr std::string_view kVersions = "v";
inline constexpr std::string_view kSettings = "ms";     ///< a copy of the manifest's, for when that is lost
inline constexpr std::string_view kSchema = "mx";       ///< the BlobId of the schema that fixes type ids
inline constexpr std::string_view kInputMemory = "mi";  ///< what later runs take over; only writers read it

std::string name(std::string_view name);    ///< to the DocumentId
std::string document(DocumentId id);        ///< to the name
std::string commit(CommitNumber commit);    ///< to a CommitRecord
std::string blob(BlobId id);                ///< to the content
std::string large_document(DocumentId id);  ///< no value
inline constexpr std::string_view kLargeDocuments = "l";

/// To a Version. A document's newest comes first, so seeking a commit finds the version that it sees.
std::string version(DocumentId id, CommitNumber commit);
std::string versions(DocumentId id);
CommitNumber commit_in_version(std::string_view key);

/// No value: the commit has a Version for the document.
std::string change(CommitNumber commit, DocumentId id);
std::string changes(CommitNumber commit);

/// To the commit, as a varint, that deleted a record which was never there.
std::string tombstone(std::string_view name);
inline constexpr std::string_view kTombstones = "t";

/// To RetiredSteps.
inline constexpr std::string_view kRetired = "r";
std::string retired(DocumentId id, std::string_view parent_label, const Step& last);
std::string retired(DocumentId id, std::string_view parent_label);
std::string retired(DocumentId id);

/// The number that follows `prefix_size` bytes of a key.
uint64_t number_at(std::string_view key, size_t prefix_size);

}  // namespace catalog_key

/// What a commit did to a document after the first version, which its DocumentRow describes.
struct Version {
  CommitNumber commit = 0;  ///< in the key
  uint64_t number = 0;
  bool removed = false;  ///< then `number` is that of the last version, and nothing else is set
  BlobId context = BlobId::none;
  BlobId attachments = BlobId::none;
  std::optional<uint64_t> delta;  ///< the root of a piece table that shares tokens with the version before
  std::optional<Extent> whole;    ///< the same tokens in one stretch, which is then what is read
  uint64_t bytes = 0;
  uint64_t bytes_added = 0;
  uint64_t bytes_removed = 0;
  bool is_edited = false;  ///< an edit has changed it since it was last read from a file
};

std::string encode(const Version& version);
Version read_version(std::string_view key, ByteReader in);

struct CommitRecord {
  int64_t time = 0;  ///< seconds since 1970
  std::string message;
  uint64_t documents = 0;       ///< ever added, so far
  uint64_t live_documents = 0;  ///< present after it
  uint64_t added = 0;
  uint64_t changed = 0;
  uint64_t removed = 0;
};

std::string encode(const CommitRecord& commit);
CommitRecord read_commit(ByteReader in);

/// Steps that may not be given again under one parent. No living sibling lies between the two.
struct RetiredSteps {
  Step first;
  Step last;
};

std::string encode(const RetiredSteps& steps);
RetiredSteps read_retired(ByteReader in);

struct Attachment {
  std::string name;
  std::string label;
  BlobId content = BlobId::none;
  uint64_t size = 0;
};

std::string encode(const std::vector<Attachment>& attachments);
std::vector<Attachment> read_attachments(ByteReader in);

std::string encode_blob(std::string_view content);
std::string read_blob(ByteReader in);

/// A context's files are blobs of their own, so that contexts share them. The plain context is empty.
std::string encode(const DocumentContext& context, const std::function<BlobId(std::string_view)>& store);

/// Without `fetch`, the files have no text.
DocumentContext read_context(ByteReader in, const std::function<std::string(BlobId)>& fetch);

}  // namespace xylem::indexfmt
