// One run of `xylem index`: takes parsed documents and decides for each whether it is new, changed or the
// same.
//
// A new document streams straight onto the tape. A revision or a deletion waits until memory runs short or
// the run ends, so that of several with one key only the last is applied, unless repeats are kept.
#pragma once

#include <functional>
#include <list>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "pipeline/analysis/stack_builder.h"
#include "pipeline/commit/workspace.h"
#include "pipeline/runtime/bloom_filter.h"

namespace xylem::pipeline {

/// Look-ups touch mapped pages, which count as memory until they are let go.
inline constexpr uint64_t kLookupsBetweenReleases = 4096;

class Ingest {
 public:
  /// With `skip_bad`, a document that comes in several parts may yet be abandoned.
  Ingest(Workspace& workspace, bool skip_bad, InputReport& report);

  /// Makes each record whose key comes again a version. `commit` is called between two of one document.
  void keep_repeats(std::function<void()> commit);

  /// The batch must stay alive while its parts are taken, which is in order.
  void begin_batch(const FragmentBatch& batch) { stack_.read(batch.fragments); }
  void take(const Part& part);

  /// Passes over a part that an earlier run has committed.
  void skip(const Part& part);

  /// Applies what is waiting. REQUIRES: it is between documents.
  void drain();

  /// Whether this run has added the document or read it again.
  bool has_met(DocumentId id) const { return id >= first_new_ || seen_[raw(id)]; }

  /// Removes a document, if it is there, by the next `drain`.
  void remove(const std::string& name) { wait(name, {}); }

  /// Whether the commit in the making has anything from this run. Call it after `drain`.
  bool take_changed() { return std::exchange(changed_, false); }

 private:
  struct Waiting {
    std::unique_ptr<TokenBuffer> tokens;  // null for a deletion
    BlobId context = BlobId::none;
    bool may_be_in_bulk = false;  // a record, unless its history is being read
    uint64_t order = 0;

    size_t memory() const { return kOverhead + (tokens ? tokens->memory() : 0); }
    static constexpr size_t kOverhead = 1024;
  };

  /// The versions and deletions of one key, in their order.
  using Line = std::list<Waiting>;

  std::optional<DocumentId> settled_id(const std::string& name);
  bool is_known(const std::string& name);
  bool note_seen(const std::string& name);
  BlobId context_id(const std::shared_ptr<const ParseContext>& context);
  void begin_document(const Part& part);
  void push(const RawToken& token);
  void end_document(const Part& part);
  void add_new(const Part& part, const Extent& stretch, bool is_large);
  void wait(const std::string& name, Waiting waiting);
  void apply(const std::string& name, Waiting& waiting);
  void wait_in_line(const std::string& name, Waiting waiting);
  void apply_lines();
  void drop_stored_history(const std::string& name, Line& line);

  Workspace& workspace_;
  bool skip_bad_;
  InputReport& report_;
  StackBuilder stack_;
  DocumentId first_new_;
  BloomFilter new_names_;
  std::vector<bool> seen_;  // of the documents before first_new_

  bool in_document_ = false;
  bool is_large_ = false;
  std::unique_ptr<TokenBuffer> buffer_;  // where the document goes unless it streams
  bool buffering_ = false;

  std::unordered_map<std::shared_ptr<const ParseContext>, BlobId> contexts_;
  std::unordered_map<std::string, Waiting> waiting_;
  std::function<void()> commit_;  // empty unless repeats are kept
  indexfmt::CommitNumber first_commit_ = 0;
  std::unordered_map<std::string, Line> lines_;
  size_t waiting_memory_ = 0;
  uint64_t order_ = 0;
  uint64_t revisions_ = 0;  // those that wait too
  uint64_t lookups_ = 0;
  bool changed_ = false;
};

}  // namespace xylem::pipeline
