#include "formats/input/unpack.h"

#include <fmt/core.h>

#include <array>
#include <map>

#include "formats/input/compression/decompress.h"
#include "formats/input/replay.h"
#include "formats/input/spool.h"

namespace xylem::formats {
namespace {

constexpr size_t kMaxLayers = 6;

/// Counted on top of the packed size, so that a tiny file may be as repetitive as it likes.
constexpr uint64_t kFreeBytes = 16 << 10;

/// Refuses to let a layer of a container grow out of proportion to the file.
class ExpansionGuard final : public ByteStream {
 public:
  ExpansionGuard(ByteStream& inner, uint64_t& total, const UnpackOptions& options,
                 const std::string& file_name)
      : inner_(inner), total_(total), options_(options), file_name_(file_name) {}

  size_t read(std::span<char> buffer) override {
    const size_t size = inner_.read(buffer);
    charge(size);
    return size;
  }

  void charge(uint64_t size) {
    total_ += std::min(size, UINT64_MAX - total_);
    if (total_ / (options_.packed_size() + kFreeBytes) >= options_.expansion) {
      throw InputError(InputError::Kind::limit, {file_name_},
                       fmt::format("it unpacks past the limit of {} times its size; if you trust it, raise "
                                   "--limit-archive",
                                   options_.expansion));
    }
  }

 private:
  ByteStream& inner_;
  uint64_t& total_;
  const UnpackOptions& options_;
  const std::string& file_name_;
};

class Unpacker {
 public:
  Unpacker(const std::string& file_name, const UnpackOptions& options,
           const std::function<void(const Content&)>& read)
      : file_name_(file_name), options_(options), read_(read) {}

  /// `replay` is empty if the content cannot be read again.
  void peel(const Content& content, size_t layer, const Replay& replay) {
    if (layer == kMaxLayers) {
      throw InputError(
          InputError::Kind::limit, {content.location},
          fmt::format("past the limit of {} containers inside one another; unpack it first", layer - 1));
    }
    PeekStream bytes(content.bytes);
    const DecompressOptions codecs{options_.archives.dictionary_bytes, layer == 0 ? options_.threads : 1};
    if (const auto decompressed = decompress(bytes, content.location, codecs)) {
      ExpansionGuard guarded(*decompressed, totals_[layer], options_, file_name_);
      const auto ahead = codecs.threads > 1 ? read_ahead(guarded) : nullptr;
      peel({ahead ? *ahead : guarded, content.member, content.location, true, content.own_path_begin},
           layer + 1, replay_decompressed(replay, content.location, codecs));
    } else if (const auto format = identify_archive(bytes.head())) {
      read_archive(*format, {bytes, content.member, content.location}, layer, replay);
    } else {
      ++contents_read_;
      read_({bytes, content.member, content.location, content.is_compressed, content.own_path_begin});
    }
  }

  uint64_t passed_over() const { return passed_over_; }

 private:
  /// The paths of the chosen hard links, by the path of the member that has their bytes.
  using Links = std::map<std::string, std::vector<std::string>>;

  void read_archive(ArchiveFormat format, const Content& archive, size_t layer, const Replay& replay) {
    // A hard link stands after its bytes have passed, so a tar with links is read twice.
    std::optional<Recorder> recorder;
    if (format == ArchiveFormat::tar && !replay) recorder.emplace(archive.bytes);
    Links links = read_members(
        *Archive::open(format, recorder ? *recorder : archive.bytes, archive.location, options_.archives),
        archive, layer);
    const Replay again = recorder ? recorder->replay() : replay;
    if (again && !links.empty()) read_links(links, *again(), archive, layer);
    for (const auto& [target, paths] : links) {
      passed_over_ += paths.size();
      if (!options_.warn) continue;
      options_.warn(fmt::format("{}/{} is passed over: it is a hard link to {}, which {}", archive.location,
                                paths.front(), target,
                                again ? "is no file of the archive"
                                      : "cannot be read a second time from here; give the tar as a file"));
    }
    if (contents_read_ == 0 && archive.member.empty()) {
      throw InputError(InputError::Kind::malformed, {archive.location},
                       fmt::format("the archive holds no {} files; choose others with --include",
                                   options_.members.describe()));
    }
  }

  Links read_members(Archive& members, const Content& archive, size_t layer) {
    ExpansionGuard guarded(members, totals_[layer], options_, file_name_);
    Links links;
    while (const auto member = members.next()) {
      const bool is_link = !member->same_as.empty() && member->same_as != member->path;
      if (!(member->is_file || is_link) || !options_.members.takes(member->path)) {
        ++passed_over_;
        guarded.charge(member->skip_cost);
      } else if (is_link) {
        links[member->same_as].push_back(member->path);
      } else {
        peel_member(guarded, member->path, archive, layer);
      }
    }
    return links;
  }

  /// Removes those that it has read.
  void read_links(Links& links, ByteStream& tar, const Content& archive, size_t layer) {
    const auto members = Archive::open(ArchiveFormat::tar, tar, archive.location, options_.archives);
    ExpansionGuard target_bytes(*members, totals_[layer], options_, file_name_);
    for (std::optional<Archive::Member> member; !links.empty() && (member = members->next());) {
      const auto found = links.find(member->path);
      if (found == links.end() || !member->is_file) continue;
      Spool target(target_bytes, options_.archives.spool_folder, archive.location);
      for (const std::string& path : found->second) {
        SeekingStream copy(target);
        ExpansionGuard guarded(copy, totals_[layer], options_, file_name_);
        peel_member(guarded, path, archive, layer);
      }
      links.erase(found);
    }
  }

  void peel_member(ByteStream& bytes, const std::string& path, const Content& archive, size_t layer) {
    const std::string above =
        archive.member.empty() ? "" : std::string(without_compression_suffix(archive.member)) + '/';
    peel({bytes, above + path, archive.location + '/' + path, false, above.size()}, layer + 1, {});
  }

  const std::string& file_name_;
  const UnpackOptions& options_;
  const std::function<void(const Content&)>& read_;
  std::array<uint64_t, kMaxLayers> totals_{};  ///< the bytes that came out of each layer
  uint64_t contents_read_ = 0;
  uint64_t passed_over_ = 0;
};

}  // namespace

uint64_t unpack(ByteStream& file, const std::string& file_name, const UnpackOptions& options,
                const std::function<void(const Content&)>& read) {
  Unpacker unpacker(file_name, options, read);
  unpacker.peel({file, "", file_name}, 0, replay_of(file));
  return unpacker.passed_over();
}

}  // namespace xylem::formats
