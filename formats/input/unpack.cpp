#include "formats/input/unpack.h"

#include <fmt/core.h>

#include <array>

#include "formats/input/archive.h"
#include "formats/input/compression.h"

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
    total_ += size;
    if (total_ / (options_.packed_size() + kFreeBytes) >= options_.expansion) {
      throw InputError(InputError::Kind::limit, {file_name_},
                       fmt::format("it unpacks past the limit of {} times its size; if you trust it, raise "
                                   "--limit-archive",
                                   options_.expansion));
    }
    return size;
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

  void peel(const Content& content, size_t layer) {
    if (layer == kMaxLayers) {
      throw InputError(
          InputError::Kind::limit, {content.location},
          fmt::format("past the limit of {} containers inside one another; unpack it first", layer - 1));
    }
    PeekStream bytes(content.bytes);
    if (const auto decompressed = decompress(bytes, content.location)) {
      ExpansionGuard guarded(*decompressed, totals_[layer], options_, file_name_);
      const auto ahead = layer == 0 && options_.on_own_thread ? read_ahead(guarded) : nullptr;
      peel({ahead ? *ahead : guarded, content.member, content.location, true}, layer + 1);
    } else if (const auto archive = Archive::open(bytes, content.location)) {
      read_members(*archive, content.location, layer);
    } else {
      read_({bytes, content.member, content.location, content.is_compressed});
    }
  }

  uint64_t passed_over() const { return passed_over_; }

 private:
  void read_members(Archive& archive, const std::string& location, size_t layer) {
    ExpansionGuard guarded(archive, totals_[layer], options_, file_name_);
    bool any = false;
    while (const auto member = archive.next()) {
      if (!member->is_file || !options_.members.takes(member->path)) {
        ++passed_over_;
        continue;
      }
      any = true;
      peel({guarded, member->path, location + '/' + member->path, false}, layer + 1);
    }
    if (!any) {
      throw InputError(InputError::Kind::malformed, {location},
                       fmt::format("the archive holds no {} files; choose others with --include",
                                   options_.members.describe()));
    }
  }

  const std::string& file_name_;
  const UnpackOptions& options_;
  const std::function<void(const Content&)>& read_;
  std::array<uint64_t, kMaxLayers> totals_{};  ///< the bytes that came out of each layer
  uint64_t passed_over_ = 0;
};

}  // namespace

uint64_t unpack(ByteStream& file, const std::string& file_name, const UnpackOptions& options,
                const std::function<void(const Content&)>& read) {
  Unpacker unpacker(file_name, options, read);
  unpacker.peel({file, "", file_name}, 0);
  return unpacker.passed_over();
}

}  // namespace xylem::formats
