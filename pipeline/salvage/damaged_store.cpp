#include "pipeline/salvage/damaged_store.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "indexfmt/codec/hash.h"
#include "indexfmt/segment/mend.h"
#include "pipeline/salvage/lenient_reader.h"

namespace xylem::pipeline {

using namespace indexfmt;

namespace {

namespace fs = std::filesystem;
using reader::Mapping;
using reader::SegmentFile;
using reader::SegmentFiles;
using reader::Store;
using FilePointer = std::shared_ptr<const SegmentFile>;

/// Trying every bit takes milliseconds a page, and where many are bad, single bits are not the cause.
constexpr size_t kMostMendedPages = 64;
constexpr size_t kMostMendedManifest = 4 * kPageSize;
constexpr std::string_view kSegmentMagic = "XYLEMSEG";

FilePointer open_file(const std::string& name, uint64_t number, const Mapping& mapping) {
  const Segment segment(name, mapping.bytes);
  const SegmentInfo info{number, mapping.bytes.size(), segment.digest(), segment.coverage()};
  return std::make_shared<const SegmentFile>(name, info, mapping);
}

FilePointer stand_in(const std::string& name, const Coverage& coverage) {
  const auto bytes = std::make_shared<std::string>();
  SegmentWriter([&](std::string_view part) { bytes->append(part); }).finish(coverage);
  return open_file(name, 0, {*bytes, bytes});
}

std::string range(std::string_view noun, uint64_t first, uint64_t last) {
  return first >= last ? fmt::format("{} {}", noun, first) : fmt::format("{}s {} to {}", noun, first, last);
}

class Finder {
 public:
  Finder(const fs::path& index, const SpillPlace& place, const Tell& mended, const Tell& lost,
         const std::function<void()>& poll)
      : index_(index), place_(place), mended_(mended), lost_(lost), poll_(poll) {}

  DamagedStore run() {
    fs::is_directory(index_) ? list_folder() : list_pack();
    if (!manifest_ && found_.empty()) {
      Store::open(index_);
      throw Error(ErrorCode::damaged,
                  fmt::format("{} holds no segment, so there is nothing to save", index_.native()));
    }
    manifest_ ? follow_manifest() : guess_manifest();
    const size_t unbroken = damaged_.stand_ins.empty() ? files_.size() : damaged_.stand_ins.front();
    damaged_.store = make_store(files_, manifest_->head);
    const SegmentFiles before(files_.begin(), files_.begin() + static_cast<std::ptrdiff_t>(unbroken));
    damaged_.unbroken =
        unbroken == files_.size()
            ? damaged_.store
            : make_store(before, std::min(manifest_->head, LenientReader(before).commits().second));
    return std::move(damaged_);
  }

 private:
  void take_manifest(std::string_view stored, const std::string& name) {
    if (is_readable([&] { manifest_ = read_manifest(stored, name); })) return;
    if (stored.size() < 8 || stored.size() > kMostMendedManifest) return;
    std::string bytes(stored);
    const std::string_view body(bytes.data(), bytes.size() - 8);
    if (mend_one_bit(bytes, [&] { return hash(body) == load<uint64_t>(&bytes[body.size()]); }) &&
        is_readable([&] { manifest_ = read_manifest(bytes, name); })) {
      mended_(fmt::format("{}: a flipped bit in the manifest was put right", name));
    }
  }

  void list_folder() {
    const fs::path manifest = index_ / kManifestFile;
    if (const std::optional<Mapping> file = reader::map_file(manifest)) take_manifest(file->bytes, manifest);
    for (const fs::directory_entry& entry : fs::directory_iterator(index_)) {
      const std::optional<uint64_t> number = segment_file_number(entry.path().filename().native());
      const std::optional<Mapping> file = number ? reader::map_file(entry.path()) : std::nullopt;
      if (file) found_[*number] = {entry.path(), *file};
    }
  }

  /// The segments of a pack begin on pages, in order.
  void list_pack() {
    const Mapping pack = reader::map_file(index_).value_or(Mapping());
    const uint64_t size = pack.bytes.size();
    if (size < kPageSize) return;
    const uint64_t manifest_size = load_short(pack.bytes.substr(size - 8));
    if (manifest_size <= size - 8)
      take_manifest(pack.bytes.substr(size - 8 - manifest_size, manifest_size), index_);
    uint64_t at = kPageSize;
    if (manifest_) {
      for (const SegmentInfo& info : manifest_->segments) {
        if (at < size) found_[info.file] = {index_, pack.slice(at, info.size)};
        at = pack_aligned(at + std::min(info.size, size));
      }
      return;
    }
    is_pack_ = true;
    for (uint64_t end = size, page = size / kPageSize; page > 0; --page) {
      at = page * kPageSize;
      if (pack.bytes.substr(at).starts_with(kSegmentMagic))
        found_[page] = {index_, pack.slice(at, std::exchange(end, at) - at)};
    }
  }

  /// Returns the checksums to read `body` with.
  std::string mend_pages(const std::string& name, std::span<char> body, std::string_view stored,
                         std::optional<uint64_t> digest) {
    const std::string_view bytes(body.data(), body.size());
    std::string checksums = page_checksums(bytes);
    if (hash(checksums) == digest) {
      mended_(fmt::format("{}: its footer and checksums were made again; its content is whole", name));
      return checksums;
    }
    size_t tries = 0;
    for (size_t page = 0; 4 * page < checksums.size() && 4 * page + 4 <= stored.size(); ++page) {
      const auto wanted = load<uint32_t>(&stored[4 * page]);
      const std::string_view content = bytes.substr(page * kPageSize, kPageSize);
      const auto is_right = [&] { return page_checksum(content, page) == wanted; };
      checksums.replace(4 * page, 4, stored.substr(4 * page, 4));
      if (is_right() || ++tries > kMostMendedPages) continue;
      poll_();
      if (mend_one_bit(body.subspan(page * kPageSize, content.size()), is_right)) {
        mended_(
            fmt::format("{}: a flipped bit in the page at byte {} was put right", name, page * kPageSize));
      }
    }
    if (stored.size() < checksums.size() && hash(checksums) != digest) {
      lost_(fmt::format("the checksums of {} from byte {} on, so what was saved from there is unchecked",
                        name, stored.size() / 4 * kPageSize));
    }
    return checksums;
  }

  /// Null if the directory cannot be found. Pages that are beyond mending fail when they are read.
  FilePointer open_or_mend(uint64_t number, std::optional<uint64_t> digest) {
    poll_();
    const auto& [name, mapping] = found_.at(number);
    FilePointer file;
    if (is_readable([&, &name = name, &mapping = mapping] {
          file = open_file(name, number, mapping);
          file->segment().body().read();
          file->release_pages();
        })) {
      return !digest || file->info().digest == digest ? file : nullptr;
    }
    const std::optional<SegmentLayout> layout = find_layout(mapping.bytes);
    if (!layout) return nullptr;
    const auto copy = std::make_shared<SpillBytes>(place_);
    copy->append(mapping.bytes.data(), layout->body_size);
    const std::string tail = segment_tail(
        *layout, mend_pages(name, {copy->at(0), copy->size()}, mapping.bytes.substr(layout->body_size),
                            digest ? digest : layout->digest));
    copy->append(tail.data(), tail.size());
    file = nullptr;
    is_readable([&, &name = name] { file = open_file(name, number, {{copy->at(0), copy->size()}, copy}); });
    return file;
  }

  void add_stand_in(const std::string& name, const Coverage& coverage) {
    std::string held = "changes of " + range("commit", coverage.first_commit, coverage.last_commit);
    if (coverage.end.documents > coverage.begin.documents) {
      held += " and " + range("document number", coverage.begin.documents + 1, coverage.end.documents);
    }
    lost_(fmt::format("{}, which held {}", name, held));
    damaged_.stand_ins.push_back(files_.size());
    files_.push_back(stand_in(name, coverage));
  }

  void follow_manifest() {
    for (const SegmentInfo& info : manifest_->segments) {
      const auto found = found_.find(info.file);
      const FilePointer file = found != found_.end() ? open_or_mend(info.file, info.digest) : nullptr;
      if (file && file->coverage() == info.coverage) {
        files_.push_back(file);
        continue;
      }
      if (found != found_.end()) damaged_.lost_segments.push_back(found->second);
      add_stand_in(index_ / segment_file_name(info.file), info.coverage);
    }
  }

  static bool comes_before(const Marks& end, const Marks& begin) {
    return std::ranges::equal(end.tape.lanes, begin.tape.lanes, std::less_equal()) &&
           end.documents <= begin.documents && end.piece_bytes <= begin.piece_bytes;
  }

  /// From the newest file back, passing over those that were merged into a later one. A dead writer may have
  /// left the start of a second chain, and the one that holds the later commit is taken.
  SegmentFiles best_chain() {
    std::vector<SegmentFiles> chains;
    for (auto found = found_.rbegin(); found != found_.rend(); ++found) {
      const FilePointer file = open_or_mend(found->first, std::nullopt);
      if (!file) {
        damaged_.lost_segments.push_back(found->second);
        lost_(fmt::format("{}, with all that it held", found->second.name));
        continue;
      }
      const Coverage* next = chains.empty() ? nullptr : &chains.back().front()->coverage();
      if (next != nullptr && !is_pack_ && found->first >= next->first_file) continue;
      if (next == nullptr || !comes_before(file->coverage().end, next->begin)) chains.emplace_back();
      chains.back().insert(chains.back().begin(), file);
    }
    const auto best = std::ranges::max_element(chains, {}, [](const SegmentFiles& chain) {
      return std::pair(LenientReader(chain).commits().second, chain.front()->coverage().begin == Marks());
    });
    return best != chains.end() ? *best : SegmentFiles();
  }

  void guess_manifest() {
    lost_("the manifest, and with it all tags; it alone could tell whether the newest segment is missing");
    for (const FilePointer& file : best_chain()) {
      const Coverage before = files_.empty() ? Coverage{{}, {}, 1, 1} : files_.back()->coverage();
      const Coverage& next = file->coverage();
      if (before.end != next.begin) {
        add_stand_in(
            "a segment before " + file->name(),
            {before.end, next.begin, std::min(before.last_commit, next.first_commit), next.first_commit});
      }
      files_.push_back(file);
    }
    const LenientReader reader(files_);
    const auto [oldest, head] = reader.commits();
    manifest_ = {head, oldest};
    const std::optional<ByteReader> settings = reader.get(catalog_key::kSettings);
    if (!settings || !is_readable([&] { manifest_->settings = read_settings(*settings); })) {
      lost_("the settings; `xylem rebuild --config` gives them again");
    }
  }

  std::shared_ptr<const Store> make_store(const SegmentFiles& files, CommitNumber head) const {
    Manifest manifest = *manifest_;
    manifest.head = std::max(head, manifest.oldest - 1);
    manifest.segments.clear();
    auto summary = std::make_shared<PathSummary>();
    for (const FilePointer& file : files) {
      manifest.segments.push_back(file->info());
      if (summary->marks() != file->coverage().begin.summary) continue;
      is_readable([&] { summary->extend(file->segment().section(section::kSummary).reader()); });
    }
    return std::make_shared<const Store>(index_, std::move(manifest), files, std::move(summary));
  }

  const fs::path& index_;
  const SpillPlace& place_;
  const Tell& mended_;
  const Tell& lost_;
  const std::function<void()>& poll_;
  std::optional<Manifest> manifest_;
  std::map<uint64_t, DamagedStore::LostSegment> found_;  // by file number
  bool is_pack_ = false;                                 // and without a manifest, so the numbers are pages
  SegmentFiles files_;
  DamagedStore damaged_;
};

}  // namespace

DamagedStore open_damaged_store(const fs::path& index, const SpillPlace& place, const Tell& mended,
                                const Tell& lost, const std::function<void()>& poll) {
  return Finder(index, place, mended, lost, poll).run();
}

}  // namespace xylem::pipeline
