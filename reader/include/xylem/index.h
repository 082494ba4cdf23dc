// Reading an index:
//
//   xylem::Snapshot corpus = xylem::Index::open("plays.xylem").latest();
//   for (const xylem::Hit& hit : corpus.search("ghost")) std::cout << hit.node.document() << '\n';
//
// Nothing here writes. Failures are xylem::Error.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "xylem/error.h"
#include "xylem/node.h"
#include "xylem/query.h"
#include "xylem/rows.h"
#include "xylem/search.h"

namespace xylem {

namespace reader {
class Store;
}

struct CommitInfo {
  uint64_t number = 0;
  int64_t time = 0;  ///< seconds since 1970
  std::string message;
  std::vector<std::string> tags;
  uint64_t added = 0;  ///< documents, as are the next
  uint64_t changed = 0;
  uint64_t removed = 0;
  uint64_t documents = 0;  ///< present after it
};

struct VersionInfo {
  uint64_t number = 0;
  CommitInfo commit;
  uint64_t bytes = 0;
  uint64_t bytes_added = 0;  ///< against the version before
  uint64_t bytes_removed = 0;
  bool whole = false;                  ///< read without deltas
  std::optional<uint64_t> removed_in;  ///< the commit that removed the document after this version
};

struct AttachmentInfo {
  std::string name;
  std::string label;
  uint64_t bytes = 0;
};

/// A distinct path of elements or attributes.
struct PathInfo {
  std::string path;  ///< as `/paper/head/@id`
  std::string namespace_uri;
  uint64_t count = 0;
  std::string etid;  ///< empty for an attribute, as is the next
  std::string etid_path;
  std::string type;  ///< from an XML Schema
};

/// One difference between two versions of a document.
struct Change {
  enum class Kind { inserted, deleted, renamed, attributes, content };

  Kind kind = Kind::content;  ///< `content`: an element's own text, comments or instructions
  std::string label;          ///< empty for what lies outside the root
  std::string path;           ///< in the newer version; of a deleted element, in the older
  std::string before;         ///< XML: the element, its start tag, or the nodes that changed
  std::string after;
};

std::string_view to_string(Change::Kind kind);

/// One version of a document. Use it and its nodes from one thread at a time.
class Document {
 public:
  std::string name() const { return top_.document(); }
  uint64_t version() const;

  /// The document node, whose bytes are the whole document.
  const Node& node() const { return top_; }

  /// Takes a label or a path. Throws ErrorCode::not_found if this version has no such element.
  Node element(std::string_view label) const;
  Node root() const { return element("/"); }
  Node element_with_oetid(std::string_view oetid) const;

  /// Some of the stored bytes; fewer where the document ends.
  std::string bytes(uint64_t offset, uint64_t size) const;

  /// The DTD that it was read with: the internal subset, then the external files. Empty if there was none.
  std::string dtd() const;

  std::vector<AttachmentInfo> attachments() const;

  /// `label` is needed only if several elements have an attachment of that name.
  std::string attachment(std::string_view name, std::string_view label = {}) const;

 private:
  friend struct reader::Access;
  explicit Document(Node top) : top_(std::move(top)) {}

  Node top_;
};

/// The index as one commit left it. It never changes, is cheap to copy, and is safe to share between threads.
class Snapshot {
 public:
  uint64_t commit() const { return commit_; }

  /// Any question that the command can ask, with columns, filters, sorting and facets. See xylem/rows.h.
  Rows ask(const Question& question) const;

  /// Throws ErrorCode::syntax at once if the expression does not parse.
  Results query(std::string_view xpath, const QueryOptions& options = {}) const;

  /// The best hits first; ties in document order.
  std::vector<Hit> search(std::string_view words, const SearchOptions& options = {}) const;

  /// The number of hits, whatever the limit and the offset.
  uint64_t count_hits(std::string_view words, const SearchOptions& options = {}) const;

  /// Version 0 is the one in this snapshot. An earlier one can be read even if the document was since
  /// removed.
  Document document(std::string_view name, uint64_t version = 0) const;

  /// Visits names in byte order until `visit` returns false. `patterns` are names or globs; none means all.
  void for_each_document(const std::function<bool(std::string_view name)>& visit,
                         const std::vector<std::string>& patterns = {}) const;

  /// Oldest first, up to this commit.
  std::vector<CommitInfo> log() const;
  std::vector<VersionInfo> versions(std::string_view name) const;

  /// What changed between two versions, in document order; and the same as an RFC 5261 patch.
  std::vector<Change> diff(std::string_view name, uint64_t from, uint64_t to) const;
  std::string patch(std::string_view name, uint64_t from, uint64_t to) const;

  /// Visits the paths that occur in this snapshot, each before those below it, until `visit` returns false.
  void for_each_path(const std::function<bool(const PathInfo&)>& visit) const;

  /// This snapshot followed by `other` as one corpus, with joint statistics. History stays with each index.
  Snapshot with(const Snapshot& other) const;

 private:
  friend class Index;
  friend struct reader::Access;
  Snapshot(std::shared_ptr<const reader::Store> store, uint64_t commit)
      : store_(std::move(store)), commit_(commit) {}

  std::shared_ptr<const reader::Store> store_;
  uint64_t commit_;
  std::vector<Snapshot> others_;
};

/// An index as it was when opened; `refreshed` sees later commits. Safe to share between threads.
class Index {
 public:
  /// A folder, or a file that `xylem pack` wrote.
  static Index open(const std::filesystem::path& path);

  /// A packed index inside an open file, which may be closed afterwards. A `size` of 0 means up to the file's
  /// end.
  static Index open_descriptor(int descriptor, uint64_t offset = 0, uint64_t size = 0);

  /// A packed index in memory, which is not copied. It must be aligned to 8 bytes, and stay unchanged until
  /// everything that came from the index is gone.
  static Index open_memory(std::span<const std::byte> bytes);

  /// The index as it is now. If nothing has changed, or it was not opened by its path, that is this one, with
  /// all that it has read.
  Index refreshed() const;

  Snapshot latest() const;
  Snapshot at(uint64_t commit) const;

  /// A commit's number as text, a tag, or a date such as `2004-06-01`: the last commit up to its end.
  Snapshot at(std::string_view commit) const;

 private:
  explicit Index(std::shared_ptr<const reader::Store> store, std::filesystem::path path = {})
      : store_(std::move(store)), path_(std::move(path)) {}

  std::shared_ptr<const reader::Store> store_;
  std::filesystem::path path_;
};

}  // namespace xylem
