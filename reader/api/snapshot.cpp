#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "reader/api/access.h"
#include "reader/view/type_ids.h"
#include "xylem/index.h"

namespace xylem {

using namespace indexfmt;

using namespace reader;

namespace {

CommitInfo commit_info(Corpus& corpus, CommitNumber number) {
  const CommitRecord record = corpus.catalog().commit(number);
  CommitInfo info{number,       record.time,    record.message, {},
                  record.added, record.changed, record.removed, record.live_documents};
  for (const auto& [tag, commit] : corpus.store().manifest().tags) {
    if (commit == number) info.tags.push_back(tag);
  }
  return info;
}

bool visit_paths(Corpus& corpus, const std::function<bool(const PathInfo&)>& visit) {
  const PathSummary& summary = corpus.summary();
  std::vector<uint64_t> counts(summary.size());
  for (uint32_t i = 1; i < summary.size(); ++i) {
    counts[i] = static_cast<uint64_t>(corpus.dictionaries().tally(path_key(KeyKind::path, PathId{i})).first);
  }
  for (std::vector pending{PathId::document}; !pending.empty();) {
    const PathId path = pending.back();
    pending.pop_back();
    const auto first_child = static_cast<std::ptrdiff_t>(pending.size());
    summary.for_each_child(path, [&](PathId child) {
      if (counts[raw(child)] > 0) pending.push_back(child);
    });
    std::stable_partition(pending.begin() + first_child, pending.end(),
                          [&](PathId p) { return summary.is_element(p); });
    if (path == PathId::document) continue;
    const bool element = summary.is_element(path);
    if (!visit({summary.describe(path), std::string(summary.uri(path)), counts[raw(path)],
                element ? etid_of(summary, path) : "", element ? etid_path_of(summary, path) : "",
                std::string(summary.symbol(summary.type(path).data_type))})) {
      return false;
    }
  }
  return true;
}

}  // namespace

Document Snapshot::document(std::string_view name, uint64_t version) const {
  return Document(Access::node(
      std::make_shared<OpenDocument>(Access::corpus_holding(*this, name)->open(name, version)), {}));
}

void Snapshot::for_each_document(const std::function<bool(std::string_view name)>& visit,
                                 const std::vector<std::string>& patterns) const {
  const std::vector<std::shared_ptr<Corpus>> corpora = Access::corpora(*this);
  const std::vector<DocumentSet> sets = document_sets(corpora, patterns);
  if (corpora.size() == 1) {
    return for_each_name(*corpora[0], sets[0],
                         [&](std::string_view name, DocumentId) { return visit(name); });
  }
  std::vector<std::string> names;
  for (size_t i = 0; i < corpora.size(); ++i) {
    for_each_name(*corpora[i], sets[i], [&](std::string_view name, DocumentId) {
      names.emplace_back(name);
      return true;
    });
  }
  std::ranges::sort(names);
  for (const std::string& name : names) {
    if (!visit(name)) return;
  }
}

std::vector<CommitInfo> Snapshot::log() const {
  const auto corpus = std::make_shared<Corpus>(store_, commit_);
  std::vector<CommitInfo> commits;
  for (CommitNumber number = store_->manifest().oldest; number <= commit_; ++number) {
    commits.push_back(commit_info(*corpus, number));
  }
  return commits;
}

std::vector<VersionInfo> Snapshot::versions(std::string_view name) const {
  const std::shared_ptr<Corpus> corpus = Access::corpus_holding(*this, name);
  std::vector<VersionInfo> versions;
  for (const Version& version : corpus->catalog().history(corpus->id_of(name), corpus->commit())) {
    if (!version.removed) {
      versions.push_back({version.number, commit_info(*corpus, version.commit), version.bytes,
                          version.bytes_added, version.bytes_removed, version.whole.has_value()});
    } else if (!versions.empty()) {
      versions.back().removed_in = version.commit;
    }
  }
  return versions;
}

void Snapshot::for_each_path(const std::function<bool(const PathInfo&)>& visit) const {
  const std::vector<std::shared_ptr<Corpus>> corpora = Access::corpora(*this);
  if (corpora.size() == 1) {
    visit_paths(*corpora[0], visit);
    return;
  }
  // A path keeps the type ids of the first index that has it.
  std::map<std::pair<std::string, std::string>, PathInfo> joint;
  for (const auto& corpus : corpora) {
    visit_paths(*corpus, [&](const PathInfo& info) {
      const auto [entry, is_new] = joint.try_emplace({info.path, info.namespace_uri}, info);
      if (!is_new) entry->second.count += info.count;
      return true;
    });
  }
  for (const auto& [key, info] : joint) {
    if (!visit(info)) return;
  }
}

Snapshot Snapshot::with(const Snapshot& other) const {
  Snapshot joint = *this;
  for (const auto& corpus : Access::corpora(other)) {
    const Store& store = corpus->store();
    if (const bool is_old = store.settings().text.format_version < kFormatVersion;
        store.settings().text.format_version != store_->settings().text.format_version) {
      throw Error(ErrorCode::usage,
                  fmt::format("{} and {} have different format versions, and so different word rules; make a "
                              "copy with `xylem rebuild {} OUT`",
                              store_->name(), store.name(), (is_old ? store : *store_).name()));
    }
    if (store.settings().text != store_->settings().text) {
      throw Error(ErrorCode::usage,
                  fmt::format("{} and {} have different text settings; `xylem rebuild` changes them",
                              store_->name(), store.name()));
    }
    for (const auto& known : Access::corpora(joint)) {
      if (same_content(known->store().manifest(), store.manifest())) {
        throw Error(ErrorCode::usage,
                    fmt::format("{} and {} are the same index", known->store().name(), store.name()));
      }
    }
    joint.others_.push_back(Snapshot(corpus->shared_store(), corpus->commit()));
  }
  return joint;
}

}  // namespace xylem
