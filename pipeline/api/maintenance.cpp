// What changes an index in place without changing a document: tags, columns, compaction and purging.
#include <fmt/core.h>

#include <algorithm>

#include "pipeline/api/writer_impl.h"
#include "pipeline/columns/declared_columns.h"
#include "pipeline/maintain/compaction.h"
#include "pipeline/maintain/replay.h"

namespace xylem {

using namespace indexfmt;

using namespace pipeline;

namespace {

void require_commit(const Manifest& manifest, CommitNumber commit) {
  if (commit >= manifest.oldest && commit <= manifest.head) return;
  throw Error(ErrorCode::not_found, fmt::format("there is no commit {}; `xylem log` lists them", commit));
}

}  // namespace

Workspace& Writer::Impl::rewrite(CommitNumber oldest, std::set<DocumentId> left_out) {
  const std::shared_ptr<const reader::Store> old = reader::Store::open(folder_.path());
  Manifest manifest = workspace().manifest();
  manifest.segments.clear();
  manifest.oldest = oldest;
  manifest.head = oldest - 1;
  workspace_.reset();
  workspace_ = std::make_unique<Workspace>(folder_, std::move(manifest), options_);
  replay(old, *workspace_, {oldest, old->manifest().head, std::move(left_out)});
  return *workspace_;
}

void Writer::Impl::change_columns(const ColumnChanges& changes) {
  require_committed("change the columns");
  std::vector<Column> columns = settings_.columns;
  guarded([&] { pipeline::change_columns(columns, changes); });
  discard();
  std::swap(settings_.columns, columns);
  try {
    attempt([](Workspace& workspace) {
      workspace.catalog_writer().put_settings(workspace.settings());
      workspace.publish();
    });
  } catch (...) {
    settings_.columns = std::move(columns);
    throw;
  }
}

void Writer::change_columns(const ColumnChanges& changes) { impl_->change_columns(changes); }

void Writer::tag(const std::string& name, uint64_t commit) {
  impl_->require_committed("tag one");
  impl_->attempt([&](Workspace& workspace) {
    Manifest& manifest = workspace.manifest();
    if (name.empty()) throw Error(ErrorCode::usage, "a tag needs a name, such as v1");
    if (name.find_first_not_of("0123456789") == std::string::npos) {
      throw Error(
          ErrorCode::usage,
          fmt::format("'{}' cannot be a tag, as it would read as a commit's number; try v{}", name, name));
    }
    if (commit == 0) commit = manifest.head;
    require_commit(manifest, commit);
    const auto [tag, is_new] = manifest.tags.try_emplace(name, commit);
    if (tag->second != commit) {
      throw Error(ErrorCode::bad_input,
                  fmt::format("the tag '{}' names commit {} already, and a tag does not move; "
                              "remove it first with `xylem tag --delete`",
                              name, tag->second));
    }
    workspace.publish();
  });
}

void Writer::remove_tag(const std::string& name) {
  impl_->require_committed("remove a tag");
  impl_->attempt([&](Workspace& workspace) {
    if (workspace.manifest().tags.erase(name) == 0)
      throw Error(ErrorCode::not_found, fmt::format("there is no tag '{}'", name));
    workspace.publish();
  });
}

void Writer::compact(uint64_t drop_before) {
  impl_->require_committed("compact");
  impl_->attempt([&](Workspace& current) {
    const Manifest& manifest = current.manifest();
    const CommitNumber oldest = std::max(manifest.oldest, drop_before);
    if (drop_before > manifest.oldest) require_commit(manifest, drop_before);
    for (const auto& [tag, commit] : manifest.tags) {
      if (commit >= oldest) continue;
      throw Error(ErrorCode::bad_input,
                  fmt::format("commit {} has the tag '{}', so it cannot be dropped; remove the "
                              "tag first with `xylem tag --delete`",
                              commit, tag));
    }
    Workspace& workspace =
        oldest > manifest.oldest || has_much_garbage(current) ? impl_->rewrite(oldest, {}) : current;
    compact_workspace(workspace);
    workspace.publish();
  });
}

uint64_t Writer::purge(const std::vector<std::string>& documents, const std::string& message) {
  impl_->require_committed("purge");
  return impl_->attempt([&](Workspace& current) {
    std::set<DocumentId> purged;
    for (const std::string& name : documents) purged.insert(current.corpus()->id_of(name));
    const uint64_t count = purged.size();
    Workspace& workspace = impl_->rewrite(current.manifest().oldest, std::move(purged));
    compact_workspace(workspace);
    workspace.record().removed = count;
    return impl_->make_commit(message);
  });
}

}  // namespace xylem
