// Commits, versions, and the differences between versions.
#include <fmt/core.h>

#include <algorithm>

#include "reader/api/diff.h"
#include "tools/common/changes.h"
#include "tools/common/console.h"
#include "tools/serve/routes.h"

namespace xylem::tools::serve {
namespace {

/// All changes are held in memory before a page is cut from them.
constexpr uint64_t kMostChangedMegabytes = 64;
constexpr size_t kMostSideBytes = size_t{64} << 10;

Object commit_row(const CommitInfo& commit, Object more) {
  more.insert(more.begin(), {{"commit", commit.number},
                             {"time", iso_time(commit.time)},
                             {"message", commit.message},
                             {"tags", commit.tags}});
  return more;
}

Object row_of(const CommitInfo& commit) {
  return commit_row(commit, {{"changes", changes_of(commit)},
                             {"added", commit.added},
                             {"changed", commit.changed},
                             {"removed", commit.removed},
                             {"documents", commit.documents}});
}

Object row_of(const VersionInfo& version) {
  return commit_row(version.commit,
                    {{"version", version.number},
                     {"changes", changes_of(version)},
                     {"bytes", version.bytes},
                     {"bytes_added", version.bytes_added},
                     {"bytes_removed", version.bytes_removed},
                     {"removed_in", version.removed_in ? Cell(*version.removed_in) : Cell()}});
}

Object row_of(const Change& change) {
  return {{"change", to_string(change.kind)},
          {"label", change.label},
          {"path", change.path},
          {"before", clipped(change.before, kMostSideBytes)},
          {"after", clipped(change.after, kMostSideBytes)},
          {"truncated", std::max(change.before.size(), change.after.size()) > kMostSideBytes}};
}

template <class Item>
Object page_of(const Call& call, std::vector<Item> items) {
  const Page page(call.parameters);
  if (call.parameters.flag("reverse")) std::ranges::reverse(items);
  Rows rows;
  for (uint64_t i = page.offset; i < items.size() && page.holds(i); ++i) rows.add(row_of(items[i]));
  return {{"total", items.size()}, {"rows", rows.cell()}};
}

/// No less than the size of the differences between two versions.
uint64_t bytes_changed(const std::vector<VersionInfo>& versions, uint64_t older, uint64_t newer) {
  uint64_t on_the_way = 0;
  uint64_t of_both = 0;
  for (const VersionInfo& version : versions) {
    if (version.number > older && version.number <= newer)
      on_the_way += version.bytes_added + version.bytes_removed;
    if (version.number == older || version.number == newer) of_both += version.bytes;
  }
  return std::min(on_the_way, of_both);
}

}  // namespace

Object log(const Call& call) {
  return call.parameters.has("doc") ? page_of(call, call.snapshot.versions(call.document_name()))
                                    : page_of(call, call.snapshot.log());
}

Object diff(const Call& call) {
  const std::string name = call.document_name();
  const uint64_t from = call.parameters.number("from");
  const uint64_t to = call.parameters.number("to");
  if (from == 0 || to == 0)
    throw Error(ErrorCode::usage, "give from and to: two versions, which count from 1");
  if (bytes_changed(call.snapshot.versions(name), std::min(from, to), std::max(from, to)) >
      kMostChangedMegabytes << 20) {
    throw Error(ErrorCode::limit, fmt::format("over {} MB changed between these versions; use `xylem diff`",
                                              kMostChangedMegabytes));
  }
  const std::shared_ptr<reader::Corpus> corpus = call.corpus();
  return page_of(call, reader::changes_between(*corpus->open(name, from), *corpus->open(name, to)));
}

}  // namespace xylem::tools::serve
