// What reads indexes and writes a new one: rebuild, merge and pack.
#include <fmt/core.h>

#include <algorithm>

#include "pipeline/api/writer_impl.h"
#include "pipeline/ingest/configuration.h"
#include "pipeline/maintain/compaction.h"
#include "pipeline/maintain/replay.h"
#include "pipeline/maintain/shards.h"
#include "reader/api/access.h"

namespace xylem {

using namespace indexfmt;

using namespace pipeline;

namespace {

/// A pack is built with this much whatever the caller has, so that its segments are cut at the same places.
constexpr uint64_t kPackMemory = uint64_t{256} << 20;

/// A manifest for writing some of an index's commits again.
Manifest fresh_manifest(const Manifest& old, CommitNumber first, CommitNumber last) {
  Manifest manifest{first - 1, first, 1, old.settings};
  stamp_versions(manifest.settings);
  for (const auto& [tag, commit] : old.tags) {
    if (commit >= first && commit <= last) manifest.tags.emplace(tag, commit);
  }
  return manifest;
}

void write_pack(const reader::Store& store, WritableFile& out) {
  uint64_t size = 0;
  const auto append = [&](std::string_view bytes) {
    out.append(std::string(pack_aligned(size) - size, '\0'));
    size = pack_aligned(size) + bytes.size();
    constexpr size_t kPart = size_t{8} << 20;
    for (; !bytes.empty(); bytes.remove_prefix(std::min(kPart, bytes.size()))) {
      out.append(bytes.substr(0, kPart));
      store.release_pages();
    }
  };
  append(kPackMagic);
  for (const auto& file : store.files()) append(file->bytes());
  std::string manifest = encode(store.manifest());
  put_fixed(manifest, manifest.size(), 8);
  append(manifest);
  out.close();
}

}  // namespace

void rebuild(const std::filesystem::path& index, const std::filesystem::path& out,
             const Configuration& configuration, const WriterOptions& options) {
  guarded([&] {
    const std::shared_ptr<const reader::Store> source = reader::Store::open(index);
    const Manifest& old = source->manifest();
    Manifest manifest = fresh_manifest(old, old.oldest, old.head);
    manifest.settings.text.format_version = kFormatVersion;
    manifest.settings = configure(manifest.settings, configuration);
    stamp_versions(manifest.settings);
    list_heavy_words(manifest.settings);
    const std::optional<std::string> advice =
        advice_on_records(old.settings, manifest.settings, configuration);
    if (advice && options.warn) options.warn("the documents stay whole. " + *advice);
    IndexFolder folder(scratch_path_for(out), IndexFolder::Mode::scratch, checked(options));
    {
      Workspace workspace(folder, std::move(manifest), options);
      if (const auto schema = load_schema(configuration, options.warn)) workspace.set_schema(*schema);
      replay(source, workspace, {old.oldest, old.head});
      compact_workspace(workspace);
      workspace.publish();
    }
    folder.move_to(out);
  });
}

void merge(const std::filesystem::path& out, const std::vector<std::filesystem::path>& indexes,
           const WriterOptions& options) {
  guarded([&] {
    if (indexes.empty()) throw Error(ErrorCode::usage, "merge needs at least one index");
    Stores shards;
    for (const std::filesystem::path& index : indexes) shards.push_back(reader::Store::open(index));
    Manifest manifest = plan_merge(shards);
    IndexFolder folder(scratch_path_for(out), IndexFolder::Mode::scratch, checked(options));
    {
      Workspace workspace(folder, std::move(manifest), options);
      merge_shards(shards, workspace);
      if (workspace.settings().policy == Policy::full) make_versions_whole(workspace);
      workspace.publish();
    }
    folder.move_to(out);
  });
}

void pack(const std::filesystem::path& index, const std::filesystem::path& file, const std::string& at,
          const WriterOptions& options) {
  guarded([&] {
    const Index opened = Index::open(index);
    const Snapshot snapshot = at.empty() ? opened.latest() : opened.at(at);
    const std::shared_ptr<const reader::Store>& source = reader::Access::store(snapshot);
    const CommitNumber first = at.empty() ? source->manifest().oldest : snapshot.commit();
    WriterOptions fixed = checked(options);
    fixed.memory = kPackMemory;
    IndexFolder folder(scratch_path_for(file), IndexFolder::Mode::scratch, fixed);
    {
      Workspace workspace(folder, fresh_manifest(source->manifest(), first, snapshot.commit()), fixed);
      replay(source, workspace, {first, snapshot.commit(), {}, at.empty(), source_date(), false});
      compact_workspace(workspace);
      workspace.publish();
    }
    write_pack(*reader::Store::open(folder.path()), *folder.create_export());
    folder.move_export_to(file);
  });
}

}  // namespace xylem
