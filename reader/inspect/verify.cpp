#include "reader/inspect/verify.h"

#include <algorithm>

#include "reader/inspect/column_check.h"
#include "reader/inspect/segment_check.h"
#include "reader/inspect/version_check.h"

namespace xylem::reader {

using namespace indexfmt;

namespace {

constexpr uint64_t kRecordsBetweenReleases = 1024;
constexpr size_t kRememberedBlobs = 4096;

/// What takes all segments together: the catalog, and the documents that it describes.
class CatalogCheck {
 public:
  CatalogCheck(const std::shared_ptr<const Store>& store, CommitNumber commit, Findings& findings)
      : store_(*store),
        manifest_(store->manifest()),
        commit_(commit),
        corpus_(std::make_shared<Corpus>(store, manifest_.head)),
        findings_(findings),
        reading_(findings.count() == 0 ? Reading::structure : Reading::everything) {}

  void run(const VerifyListener& listener, Verification& result) {
    passes([&] { check_commits(); });
    passes([&] { check_records(); });
    for (DocumentId id{0}; id < corpus_->end(); id = successor(id)) {
      DamagedDocument document{id};
      if (check_document(document, result)) continue;
      ++result.damaged_documents;
      if (listener.document) listener.document(document);
    }
    if (result.damaged_documents > 0) return;
    passes([&] {
      store_.require(catalog().commit(commit_).live_documents == live_, "a commit miscounts its documents");
    });
  }

 private:
  Catalog& catalog() { return corpus_->catalog(); }

  template <class Check>
  bool passes(Check check) {
    if (findings_.passes(check)) return true;
    corpus_ = corpus_->fork();  // a cursor that met damage stands nowhere
    return false;
  }

  void note_record() {
    findings_.poll();
    if (++records_ % kRecordsBetweenReleases == 0) store_.release_pages();
  }

  bool is_kept(CommitNumber commit) const { return commit >= manifest_.oldest && commit <= manifest_.head; }

  void check_commits() {
    uint64_t documents = 0;
    for (CommitNumber commit = manifest_.oldest; commit <= manifest_.head; ++commit) {
      const CommitRecord record = catalog().commit(commit);
      store_.require(record.documents >= documents, "a commit has fewer documents than the one before");
      documents = record.documents;
      note_record();
    }
    store_.require(documents == manifest_.marks().documents, "a document belongs to no commit");
    for (const auto& [tag, commit] : manifest_.tags) store_.require(is_kept(commit), "a tag names no commit");
  }

  void check_records() {
    MergedCursor records = catalog().cursor();
    for (records.seek(""); records.valid(); records.next()) {
      const std::string_view key = records.key();
      ByteReader value = records.newest_value();
      const DocumentId id{catalog_key::number_at(key, 1)};
      if (key.starts_with(catalog_key::kNames)) {
        value.require(catalog().name(DocumentId{value.varint()}) == key.substr(1),
                      "a name leads to another document");
      } else if (key.starts_with(catalog_key::kVersions)) {
        const CommitNumber commit = catalog_key::commit_in_version(key);
        const CommitNumber first = catalog().row(id).commit;
        value.require(is_kept(commit) && commit >= first, "a version belongs to no commit");
        value.require(commit == first || catalog().get(catalog_key::change(commit, id)),
                      "a commit does not list one of its changes");
      } else if (key.starts_with(catalog_key::kRetired)) {
        read_retired(value);
      } else if (key == catalog_key::kSettings) {
        read_settings(value);
      } else if (key == catalog_key::kSchema) {
        catalog().blob(BlobId{value.fixed(8)});
      }
      note_record();
    }
  }

  bool check_document(DamagedDocument& document, Verification& result) {
    const DocumentId id = document.id;
    std::vector<Version> history;
    const bool has_history = passes([&] {
      document.name = catalog().name(id);
      store_.require(catalog().find(document.name) == id, "a document cannot be found by its name");
      const DocumentRow row = catalog().row(id);
      store_.require(is_kept(row.commit), "a document belongs to no commit");
      store_.require(!row.is_large || catalog().get(catalog_key::large_document(id)),
                     "a large document is not listed");
      history = catalog().history(id, commit_);
    });
    result.documents += static_cast<uint64_t>(!has_history || !history.empty());
    live_ += static_cast<uint64_t>(!history.empty() && !history.back().removed);
    Pieces sound;
    for (const Version& version : history) {
      if (version.removed) continue;
      ++result.versions;
      if (!passes([&] { sound = check_version(id, version, sound); }))
        document.versions.push_back(version.number);
      note_record();
    }
    return has_history && document.versions.empty();
  }

  /// Returns the pieces that are read of it.
  Pieces check_version(DocumentId id, const Version& version, const Pieces& sound) {
    const ViewPointer view = corpus_->open(id, version);
    check_view(*view, sound, reading_);
    store_.require(view->size().bytes() == version.bytes, "a version has the wrong size");
    if (version.whole && version.delta) {
      DocumentView delta(corpus_, id, version, catalog().pieces(*version.delta));
      check_view(delta, sound, reading_);
      store_.require(delta.size() == view->size(), "a whole version differs from its delta");
    }
    once(version.context, [&] { catalog().context(version.context, true); });
    once(version.attachments, [&] {
      for (const Attachment& attachment : catalog().attachments(version.attachments)) {
        store_.require(catalog().blob(attachment.content).size() == attachment.size,
                       "an attachment has the wrong size");
      }
    });
    return {view->pieces().begin(), view->pieces().end()};
  }

  /// Many versions share one blob.
  template <class Check>
  void once(BlobId blob, Check check) {
    if (sound_blobs_.contains(blob)) return;
    check();
    if (sound_blobs_.size() == kRememberedBlobs) sound_blobs_.clear();
    sound_blobs_.insert(blob);
  }

  const Store& store_;
  const Manifest& manifest_;
  CommitNumber commit_;
  std::shared_ptr<Corpus> corpus_;
  Findings& findings_;
  Reading reading_;
  std::unordered_set<BlobId> sound_blobs_;
  uint64_t records_ = 0;
  uint64_t live_ = 0;
};

}  // namespace

Verification verify(const std::shared_ptr<const Store>& store, CommitNumber commit,
                    const VerifyListener& listener) {
  Findings findings(listener);
  Verification result{store->files().size()};
  bool all_open = true;
  for (size_t i = 0; i < store->files().size(); ++i) {
    result.bytes += store->files()[i]->bytes().size();
    all_open &= check_segment(*store, i, findings);
  }
  const auto check_totals = [&] {
    store->summary();
    store->require(store->manifest().marks().documents <= result.bytes,
                   "it counts more documents than it has room for");
  };
  if (all_open && findings.passes(check_totals)) {
    CatalogCheck(store, commit, findings).run(listener, result);
    if (result.damaged_documents == 0) findings.passes([&] { check_columns(store, commit, findings); });
  } else {
    // Any segment may hold a document's newest version, so without one of them no name can be looked up.
    result.documents = result.damaged_documents = store->manifest().marks().documents;
  }
  result.problems = findings.count();
  return result;
}

}  // namespace xylem::reader
