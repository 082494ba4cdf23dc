// One thread's access to one snapshot: the documents that a commit sees, and the caches for reading them.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "indexfmt/text/path_rules.h"
#include "reader/lists/dictionaries.h"
#include "reader/storage/catalog.h"
#include "reader/view/document_view.h"
#include "reader/view/occurrences.h"

namespace xylem::reader {

/// Not safe to share between threads, but cheap: make one for each, always in a shared_ptr.
class Corpus : public std::enable_shared_from_this<Corpus> {
 public:
  /// `cancelled` is asked now and then, and when it says so, reading throws ErrorCode::cancelled.
  Corpus(std::shared_ptr<const Store> store, CommitNumber commit, std::function<bool()> cancelled = {});

  /// The same snapshot, for another thread.
  std::shared_ptr<Corpus> fork() const;

  const Store& store() const { return *store_; }
  const std::shared_ptr<const Store>& shared_store() const { return store_; }
  CommitNumber commit() const { return commit_; }
  const PathSummary& summary() { return summary_ != nullptr ? *summary_ : *(summary_ = &store_->summary()); }
  indexfmt::PathRules& rules() {
    return rules_ ? *rules_ : rules_.emplace(store_->settings().text, summary());
  }
  Catalog& catalog() { return catalog_; }
  Dictionaries& dictionaries() { return dictionaries_; }
  TapeReader& tape() { return tape_; }

  /// The documents of the snapshot are those below this id that were not removed.
  DocumentId end() const { return end_; }

  /// The snapshot's version; null if the document is not in it.
  ViewPointer open(DocumentId id);
  ViewPointer open(DocumentId id, const indexfmt::Version& version);

  /// Throw ErrorCode::not_found, saying why. Version 0 is the snapshot's; others may be of a removed
  /// document.
  DocumentId id_of(std::string_view name);
  ViewPointer open(std::string_view name, uint64_t version = 0);

  /// Without the text of the DTD's files.
  const indexfmt::DocumentContext& context(const DocumentView& view);

  /// Those that no stored count of documents includes (kLargeDocumentBytes), in order. Some may be removed.
  const std::vector<DocumentId>& large_documents();

  /// The start tags of one path.
  Occurrences& elements_of(PathId path);

  /// Cheap. Call it in any loop that may run long without reading tokens.
  void poll() {
    if (cancelled_ && ++polls_ % 64 == 0) check_cancelled();
  }

  /// Past this limit on the text that is joined for one element, `check_text_size` throws ErrorCode::limit.
  void limit_text(uint64_t bytes) { text_limit_ = bytes; }
  void check_text_size(uint64_t bytes) const;

  uint64_t next_serial() { return ++serial_; }

 private:
  void check_cancelled() const;

  std::shared_ptr<const Store> store_;
  CommitNumber commit_;
  std::function<bool()> cancelled_;
  const PathSummary* summary_ = nullptr;
  std::optional<indexfmt::PathRules> rules_;
  Catalog catalog_;
  Dictionaries dictionaries_;
  TapeReader tape_;
  DocumentId end_;
  std::unordered_map<BlobId, indexfmt::DocumentContext> contexts_;
  std::optional<std::vector<DocumentId>> large_documents_;
  std::unordered_map<PathId, Occurrences> elements_;
  uint64_t text_limit_ = UINT64_MAX;
  uint64_t polls_ = 0;
  uint64_t serial_ = 0;
};

/// Several indexes that are read as one, in order.
using Corpora = std::vector<std::shared_ptr<Corpus>>;

}  // namespace xylem::reader
