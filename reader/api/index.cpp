#include "xylem/index.h"

#include <fmt/core.h>

#include <charconv>

#include "reader/api/access.h"

namespace xylem {

using namespace indexfmt;

using reader::Store;

Index Index::open(const std::filesystem::path& path) { return Index(Store::open(path), path); }

Index Index::open_descriptor(int descriptor, uint64_t offset, uint64_t size) {
  return Index(Store::open_pack(fmt::format("descriptor {}", descriptor),
                                reader::map_descriptor(descriptor, offset, size)));
}

Index Index::open_memory(std::span<const std::byte> bytes) {
  if (reinterpret_cast<uintptr_t>(bytes.data()) % 8 != 0) {
    throw Error(ErrorCode::usage, "the buffer of an index must be aligned to 8 bytes");
  }
  return Index(Store::open_pack("the buffer", {{reinterpret_cast<const char*>(bytes.data()), bytes.size()}}));
}

Index Index::refreshed() const {
  if (path_.empty()) return *this;
  const Index now = open(path_);
  return encode(now.store_->manifest()) == encode(store_->manifest()) ? *this : now;
}

Snapshot Index::latest() const { return {store_, store_->manifest().head}; }

Snapshot Index::at(uint64_t commit) const {
  const indexfmt::Manifest& manifest = store_->manifest();
  if (commit >= manifest.oldest && commit <= manifest.head) return {store_, commit};
  throw Error(
      ErrorCode::not_found,
      commit > 0 && commit < manifest.oldest
          ? fmt::format("commit {} was dropped; the oldest that is kept is {}", commit, manifest.oldest)
          : fmt::format("there is no commit {}; the newest is {}", commit, manifest.head));
}

Snapshot Index::at(std::string_view commit) const {
  uint64_t number = 0;
  const auto [end, error] = std::from_chars(commit.begin(), commit.end(), number);
  if (error == std::errc() && end == commit.end()) return at(number);
  const auto& tags = store_->manifest().tags;
  if (const auto found = tags.find(commit); found != tags.end()) return at(found->second);
  throw Error(ErrorCode::not_found,
              fmt::format("{} has no tag '{}'; `xylem log` lists commits and tags", store_->name(), commit));
}

}  // namespace xylem
