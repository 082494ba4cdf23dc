#include "reader/storage/store.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "xylem/error.h"

namespace xylem::reader {

using namespace indexfmt;

namespace {

namespace fs = std::filesystem;

constexpr size_t kPackTrailerBytes = 8;

bool holds_segments(const fs::path& folder) {
  std::error_code error;
  for (fs::directory_iterator it(folder, error); !error && it != fs::directory_iterator();
       it.increment(error)) {
    if (segment_file_number(it->path().filename().native())) return true;
  }
  return false;
}

std::shared_ptr<const Store> open_folder(const fs::path& folder, Manifest manifest) {
  for (;;) {
    SegmentFiles files;
    for (const SegmentInfo& info : manifest.segments) files.push_back(open_segment(folder, info));
    if (std::ranges::any_of(files, [](const auto& file) { return file->bytes().empty(); })) {
      // A writer may have merged the segment away since the manifest was read.
      std::optional<Manifest> newer = read_folder_manifest(folder);
      if (newer && newer->next_file != manifest.next_file) {
        manifest = std::move(*newer);
        continue;
      }
    }
    return std::make_shared<const Store>(folder.native(), std::move(manifest), std::move(files));
  }
}

}  // namespace

std::optional<Manifest> read_folder_manifest(const fs::path& folder) {
  const fs::path path = folder / kManifestFile;
  std::optional<Mapping> file = map_file(path);
  if (!file || !looks_like_manifest(file->bytes)) {
    if (!holds_segments(folder)) return std::nullopt;
    // A new index gets its manifest before its first segment, but both may have come since the look above.
    file = map_file(path);
    if (!file) throw_damaged(path.native(), "it is missing");
  }
  return read_manifest(file->bytes, path.native());
}

std::shared_ptr<const SegmentFile> open_segment(const fs::path& folder, const SegmentInfo& info) {
  const fs::path path = folder / segment_file_name(info.file);
  return std::make_shared<const SegmentFile>(path.native(), info, map_file(path));
}

std::shared_ptr<const Store> Store::open(const fs::path& path) {
  std::error_code ignored;
  if (fs::is_directory(path, ignored)) {
    std::optional<Manifest> manifest = read_folder_manifest(path);
    if (manifest) return open_folder(path, std::move(*manifest));
    throw Error(ErrorCode::not_an_index,
                fmt::format("{} is not an index: it has no manifest. Make one with `xylem index INDEX INPUT`",
                            path.native()));
  }
  const std::optional<Mapping> pack = map_file(path);
  if (pack) return open_pack(path.native(), *pack);
  throw Error(ErrorCode::not_an_index,
              fmt::format("there is no index at {}. Make one with `xylem index INDEX INPUT`", path.native()));
}

std::shared_ptr<const Store> Store::open_pack(const std::string& name, const Mapping& pack) {
  if (!pack.bytes.starts_with(kPackMagic)) {
    throw Error(ErrorCode::not_an_index,
                fmt::format("{} is not an index. Give a folder that `xylem index` made, or a file that "
                            "`xylem pack` wrote",
                            name));
  }
  const uint64_t body = pack.bytes.size() - kPackTrailerBytes;
  const uint64_t manifest_size = load_short(pack.bytes.substr(body));
  if (manifest_size > body) throw_damaged(name, "it is cut short");
  const uint64_t manifest_at = body - manifest_size;
  Manifest manifest = read_manifest(pack.bytes.substr(manifest_at, manifest_size), name);

  uint64_t end = kPackMagic.size();
  const auto skip_padding = [&](uint64_t size) {
    const uint64_t begin = pack_aligned(end);
    if (begin > manifest_at || size > manifest_at - begin) throw_damaged(name, "it has the wrong size");
    if (pack.bytes.substr(end, begin - end).find_first_not_of('\0') != std::string_view::npos) {
      throw_damaged(name, "its padding is not blank");
    }
    end = begin + size;
    return begin;
  };
  SegmentFiles files;
  for (const SegmentInfo& info : manifest.segments) {
    files.push_back(
        std::make_shared<const SegmentFile>(name, info, pack.slice(skip_padding(info.size), info.size)));
  }
  if (skip_padding(0) != manifest_at) throw_damaged(name, "it has the wrong size");
  return std::make_shared<const Store>(name, std::move(manifest), std::move(files));
}

Store::Store(std::string name, Manifest manifest, SegmentFiles files,
             std::shared_ptr<const PathSummary> summary)
    : name_(std::move(name)),
      manifest_(std::move(manifest)),
      files_(std::move(files)),
      summary_(std::move(summary)) {}

std::vector<Region> Store::sections(std::string_view section_name) const {
  std::vector<Region> regions;
  regions.reserve(files_.size());
  for (const auto& file : files_) regions.push_back(file->segment().section(section_name));
  return regions;
}

const PathSummary& Store::summary() const {
  const std::lock_guard lock(summary_mutex_);
  if (summary_) return *summary_;
  auto summary = std::make_shared<PathSummary>();
  for (const auto& file : files_) {
    if (file->coverage().end.summary == summary->marks()) continue;
    const Region additions = file->segment().section(section::kSummary);
    summary->extend(additions.reader());
    additions.require(summary->marks() == file->coverage().end.summary,
                      "its path summary has the wrong size");
  }
  summary_ = std::move(summary);
  return *summary_;
}

void Store::release_pages() const {
  for (const auto& file : files_) file->release_pages();
}

}  // namespace xylem::reader
