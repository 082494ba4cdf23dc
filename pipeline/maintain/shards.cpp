#include "pipeline/maintain/shards.h"

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <span>

#include "pipeline/ingest/configuration.h"
#include "pipeline/ingest/input_memory.h"
#include "pipeline/maintain/replay.h"

namespace xylem::pipeline {

using namespace indexfmt;

namespace {

using reader::Catalog;
using reader::Store;

[[noreturn]] void refuse(const std::string& problem) { throw Error(ErrorCode::bad_input, problem); }

bool has_key_with(Catalog& catalog, std::string_view prefix) {
  MergedCursor records = catalog.cursor();
  records.seek(prefix);
  return records.within(prefix);
}

/// Which shards can be streamed: those with no history, no deletion, and no name that an earlier shard has.
std::vector<bool> find_plain(const Stores& shards) {
  std::vector<bool> plain;
  std::vector<Region> catalogs;
  std::vector<size_t> shard_of;
  for (const auto& shard : shards) {
    Catalog catalog(*shard);
    plain.push_back(!has_key_with(catalog, catalog_key::kVersions) &&
                    !has_key_with(catalog, catalog_key::kTombstones) &&
                    !has_key_with(catalog, catalog_key::kRetired) && shard->manifest().oldest == 1);
    for (const Region& region : shard->sections(section::kCatalog)) {
      catalogs.push_back(region);
      shard_of.push_back(plain.size() - 1);
    }
  }
  MergedCursor names(catalogs);
  uint64_t seen = 0;
  for (names.seek(catalog_key::kNames); names.within(catalog_key::kNames); names.next()) {
    for (const size_t tree : std::span(names.holders()).subspan(1)) plain[shard_of[tree]] = false;
    if (++seen % (uint64_t{1} << 18) != 0) continue;
    for (const auto& shard : shards) shard->release_pages();
  }
  return plain;
}

/// The catalog of a streamed shard, whose documents and commits have moved up by so much.
void copy_catalog(const Store& shard, Workspace& target, uint64_t first_document, CommitNumber commit_shift,
                  CommitRecord& totals) {
  Catalog catalog(shard);
  std::unordered_set<BlobId> contexts;
  for (DocumentId id{0}; raw(id) < shard.manifest().marks().documents; id = successor(id)) {
    const DocumentRow row = catalog.row(id);
    if (contexts.insert(row.context).second && copy_context(catalog, target, row.context) != row.context) {
      refuse(fmt::format(
          "{} and an index before it have different DTDs with one hash; index their input in one run",
          shard.name()));
    }
    target.catalog_writer().put_document(std::string(catalog.name(id)), DocumentId{first_document + raw(id)},
                                         row.is_large);
    target.segments().make_room();
    if (raw(id) % (uint64_t{1} << 16) == 0) shard.release_pages();
  }
  const CommitRecord before = totals;
  for (CommitNumber commit = 1; commit <= shard.manifest().head; ++commit) {
    totals = catalog.commit(commit);
    totals.documents += before.documents;
    totals.live_documents += before.live_documents;
    target.segments().builder().put(catalog_key::commit(commit + commit_shift), encode(totals));
  }
  copy_schema(catalog, target);
  copy_input_memory(catalog, target);
}

void stream_shards(std::span<const std::shared_ptr<const Store>> shards, Workspace& target) {
  if (shards.empty()) return;
  std::deque<std::vector<PathId>> paths;
  std::vector<MergeInput> inputs;
  CommitNumber head = target.manifest().head;
  CommitRecord totals = target.record();
  for (const auto& shard : shards) {
    paths.push_back(target.types().adopt(shard->summary()));
    copy_catalog(*shard, target, totals.documents, head, totals);
    for (const auto& file : shard->files())
      inputs.push_back({file, paths.back(), shard->summary().depths(), head});
    head += shard->manifest().head;
  }
  target.catalog_writer().put_settings(target.settings());
  target.segments().chain().append_foreign(inputs, target.summary().depths());
  target.resume_after(head, totals);
}

}  // namespace

Manifest plan_merge(const Stores& shards) {
  Manifest merged;
  merged.settings = shards.front()->settings();
  std::map<std::string, std::string> tagged_in;
  CommitNumber head = 0;
  for (auto shard = shards.begin(); shard != shards.end(); ++shard) {
    const std::string& name = (*shard)->name();
    const Manifest& manifest = (*shard)->manifest();
    if (!manifest.unfinished_run.empty() || manifest.settings.unicode_version.empty()) {
      refuse(fmt::format("{} is unfinished; run the command that was building it again", name));
    }
    if (const std::optional<std::string> difference = text_difference(manifest.settings, merged.settings)) {
      refuse(fmt::format("{} has other text settings than {}: {}. `xylem rebuild` changes them", name,
                         shards.front()->name(), *difference));
    }
    // Lists are copied as they are, so they are of use only if all shards agree on what is heavy.
    if (manifest.settings.listed_weights != merged.settings.listed_weights)
      merged.settings.listed_weights.clear();
    const auto twin = std::find_if(
        shards.begin(), shard, [&](const auto& other) { return same_content(other->manifest(), manifest); });
    if (twin != shard)
      refuse(fmt::format("{} and {} are the same shard; give it once", (*twin)->name(), name));
    if (head == 0) head = merged.head = (merged.oldest = manifest.oldest) - 1;
    for (const auto& [tag, commit] : manifest.tags) {
      if (!tagged_in.emplace(tag, name).second) {
        refuse(fmt::format("{} and {} both have the tag '{}'; remove one with `xylem tag --delete`",
                           tagged_in[tag], name, tag));
      }
      merged.tags[tag] = head + 1 + commit - manifest.oldest;
    }
    head += manifest.head + 1 - manifest.oldest;
  }
  return merged;
}

void merge_shards(const Stores& shards, Workspace& target) {
  const std::vector<bool> plain = find_plain(shards);
  size_t streamed = 0;
  for (size_t i = 0; i < shards.size(); ++i) {
    if (plain[i]) continue;
    stream_shards(std::span(shards).subspan(streamed, i - streamed), target);
    replay(shards[i], target, {shards[i]->manifest().oldest, shards[i]->manifest().head});
    streamed = i + 1;
  }
  stream_shards(std::span(shards).subspan(streamed), target);
}

}  // namespace xylem::pipeline
