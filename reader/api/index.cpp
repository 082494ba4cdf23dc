#include "xylem/index.h"

#include <fmt/core.h>

#include "reader/api/access.h"
#include "reader/history/dates.h"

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

Snapshot Index::at(uint64_t commit) const { return {store_, reader::find_commit(*store_, commit)}; }

Snapshot Index::at(std::string_view commit) const { return {store_, reader::find_commit(*store_, commit)}; }

}  // namespace xylem
