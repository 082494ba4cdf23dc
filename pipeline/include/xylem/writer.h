// Writing an index:
//
//   xylem::Writer writer = xylem::Writer::create_or_open("laws.xylem");
//   writer.add_files({"laws/"});
//   writer.edit("act.xml", {xylem::Edit::Verb::set_text, "/act/title", "The new title"});
//   writer.commit("amend the title");
//
// Failures are xylem::Error.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "xylem/index.h"

namespace xylem {

namespace pipeline {
class FileSystem;
}

struct WriterOptions {
  static constexpr uint64_t kLeastMemory = uint64_t{32} << 20;

  unsigned threads = 0;                 ///< 0 for one on each core
  uint64_t memory = uint64_t{1} << 30;  ///< in bytes
  bool wait = false;                    ///< queue for the lock instead of failing with ErrorCode::locked

  /// Both may be called from any thread. Once `cancelled` says so, the work throws ErrorCode::cancelled.
  std::function<void(const std::string&)> warn;
  std::function<bool()> cancelled;

  pipeline::FileSystem* file_system = nullptr;  ///< for Xylem's own tests
};

/// What an index remembers. Each field that is set is laid over those before it, and all over the index's
/// own.
struct Configuration {
  std::string preset;
  std::filesystem::path file;  ///< TOML
  std::string toml;            ///< the same as text
  std::vector<std::string> record;
  std::string key;
  std::string language;
  std::string policy;
  std::filesystem::path schema;  ///< a DTD or an XML Schema that fixes type ids

  /// Where the schema's modules may lie. They are not remembered.
  std::vector<std::filesystem::path> dtd_folders;
  std::vector<std::filesystem::path> catalogs;

  bool archive_names = false;  ///< name the members of archives `archive/member`
};

/// 0 keeps a limit's default.
struct InputLimits {
  uint64_t depth = 0;
  uint64_t name_bytes = 0;
  uint64_t node_bytes = 0;
  uint64_t record_bytes = 0;
  uint64_t entity_expansion = 0;
  uint64_t archive_expansion = 0;
  uint64_t dictionary_bytes = 0;
};

/// The options of `xylem index`, under the same names.
struct InputOptions {
  std::string name;
  std::filesystem::path base;
  std::vector<std::string> include;
  std::string encoding;
  std::vector<std::filesystem::path> dtd_folders;  ///< these two are remembered until others are given
  std::vector<std::filesystem::path> catalogs;
  bool skip_bad = false;
  bool strict = false;
  bool sync = false;
  unsigned shard = 1;
  unsigned shards = 1;
  InputLimits limits;

  uint64_t commit_every = 0;  ///< bytes of XML; the last part is left for `commit`
  std::string message;        ///< for those commits

  /// Bytes of the input files, read and in all; the total is 0 if it is not known.
  std::function<void(uint64_t done, uint64_t total)> progress;

  bool repair = false;
  bool keep_repeats = false;        ///< it commits between two versions of a record, under `message`
  bool warn_of_missing_dtd = true;  ///< `--quiet` clears it
};

struct InputReport {
  uint64_t added = 0;  ///< documents, as are the next four
  uint64_t changed = 0;
  uint64_t unchanged = 0;
  uint64_t removed = 0;
  uint64_t done_before = 0;  ///< by an interrupted run of the same command
  uint64_t repeated_keys = 0;
  uint64_t elements = 0;
  uint64_t bytes = 0;  ///< of XML
  uint64_t bytes_outside_records = 0;
  uint64_t files_passed_over = 0;
  uint64_t mistyped_values = 0;
  std::vector<std::string> skipped;  ///< the errors of what `skip_bad` left out
  std::string suggested_preset;
  uint64_t repairs = 0;
  std::vector<std::string> removed_names;
  std::vector<std::string> replaced_edits;  ///< edited documents that were given a new version from the input
};

struct Edit {
  enum class Verb {
    insert_before,
    insert_after,
    prepend,
    append,
    replace,
    remove,
    set_text,
    set_attribute,
    rename
  };

  Verb verb = Verb::append;
  std::string target;  ///< a label, or else XPath
  std::string value;   ///< the XML, the text, the attribute's value or the new name
  std::string name;    ///< of the attribute
  bool all = false;    ///< change every node that the target selects, instead of refusing several
  QueryOptions query;  ///< for the target
};

/// They are made in this order.
struct ColumnChanges {
  std::string preset;             ///< whose columns to add
  std::vector<std::string> drop;  ///< names
  std::vector<std::string> add;   ///< as `NAME[:TYPE]=XPATH`; one takes the place of a column of its name
};

struct EditedDocument {
  std::string name;
  uint64_t targets = 0;
  std::vector<std::string> labels;  ///< as `Writer::edit` gives them
};

/// Holds an index's lock while it lives. Use it from one thread at a time.
///
/// Changes gather until `commit`, and each sees those before it. When a call fails, or the writer is dropped,
/// all changes since the last commit are discarded.
class Writer {
 public:
  static Writer open(const std::filesystem::path& index, const WriterOptions& options = {});
  static Writer create_or_open(const std::filesystem::path& index, const Configuration& configuration = {},
                               const WriterOptions& options = {});

  Writer(Writer&&) noexcept;
  Writer& operator=(Writer&&) noexcept;
  ~Writer();

  /// Files, folders, or "-" for standard input. A document that is there gets a new version if it differs.
  InputReport add_files(const std::vector<std::filesystem::path>& inputs, const InputOptions& options = {});

  /// The same for the bytes of one file.
  InputReport add(const std::string& name, std::string bytes, const InputOptions& options = {});

  /// Returns the labels of the elements that it inserted or changed.
  std::vector<std::string> edit(std::string_view document, const Edit& edit);

  /// The same for the targets in all documents whose names match a glob.
  std::vector<EditedDocument> edit_matching(const std::string& glob, const Edit& edit);

  /// An RFC 5261 patch. `patch_name` is for messages.
  void patch(std::string_view document, std::string_view patch, const std::string& patch_name = "the patch");

  void attach(std::string_view document, std::string_view label, std::string_view name,
              std::string_view content);

  /// Keeps the document's past.
  void remove(std::string_view document);

  /// Gives a document the bytes and attachments of one of its versions, also if it was removed since.
  void revert(std::string_view document, uint64_t version);

  /// Makes every document what it was at a commit, which is named as for `Index::at`.
  void revert_to(std::string_view commit);

  /// The time of the commits that follow, as `2004-06-01` or `2004-06-01T09:30:00Z`; empty for the clock's.
  /// It must not lie before the last commit's.
  void set_date(std::string_view date);

  /// Durable when it returns. Gives the commit's number, or nothing if there was no change to commit.
  std::optional<uint64_t> commit(const std::string& message = {});

  // These need all changes to be committed first.

  /// Names a commit; 0 is the newest. A tag does not move.
  void tag(const std::string& name, uint64_t commit = 0);
  void remove_tag(const std::string& name);

  /// Changes the index's columns, and computes the new ones for every version. It makes no commit.
  void change_columns(const ColumnChanges& changes);

  /// Makes versions whole as the policy says, and merges segments. Commits before `drop_before` are dropped.
  void compact(uint64_t drop_before = 0);

  /// Removes documents and erases their past, by writing the index again without them. Returns its commit.
  uint64_t purge(const std::vector<std::string>& documents, const std::string& message = {});

 private:
  class Impl;
  explicit Writer(std::unique_ptr<Impl> impl);

  std::unique_ptr<Impl> impl_;
};

// Each of these only reads its input. The output must not exist, and appears whole or not at all.

/// A copy with other settings, and the same commits, tags and labels.
void rebuild(const std::filesystem::path& index, const std::filesystem::path& out,
             const Configuration& configuration = {}, const WriterOptions& options = {});

/// One index with the commits of several, in their order.
void merge(const std::filesystem::path& out, const std::vector<std::filesystem::path>& indexes,
           const WriterOptions& options = {});

/// An index as one read-only file. With `at`, a commit's number or a tag, it holds that commit alone.
void pack(const std::filesystem::path& index, const std::filesystem::path& file, const std::string& at = {},
          const WriterOptions& options = {});

}  // namespace xylem
