#include "reader/columns/ordinal_map.h"

#include <algorithm>
#include <unordered_map>

#include "reader/storage/store_cache.h"

namespace xylem::reader {

using namespace indexfmt;

namespace {

constexpr uint64_t kMostMappedKeys = uint64_t{1} << 17;
constexpr uint64_t kMostMappedBytes = uint64_t{16} << 20;
constexpr size_t kRememberedMaps = 8;

OrdinalMap map_of(std::span<const ColumnBlock> blocks) {
  OrdinalMap map;
  std::unordered_map<std::string, Ordinal> arrivals;
  for (const ColumnBlock& block : blocks) {
    std::vector<Ordinal>& own = map.by_block.emplace_back();
    block.for_each_key([&](const std::string& key) {
      own.push_back(arrivals.try_emplace(key, arrivals.size()).first->second);
    });
  }
  std::vector<std::pair<std::string_view, Ordinal>> sorted(arrivals.begin(), arrivals.end());
  std::ranges::sort(sorted);
  std::vector<Ordinal> places(sorted.size());
  for (const auto& [key, arrival] : sorted) {
    places[arrival] = static_cast<Ordinal>(map.keys.size());
    map.keys.emplace_back(key);
  }
  for (std::vector<Ordinal>& own : map.by_block) {
    for (Ordinal& ordinal : own) ordinal = places[ordinal];
  }
  return map;
}

}  // namespace

std::shared_ptr<const OrdinalMap> OrdinalMap::of(const std::shared_ptr<const Store>& store,
                                                 const StoredColumn& column) {
  uint64_t key_count = 0;
  uint64_t bytes = 0;
  for (const ColumnBlock& block : column.blocks()) {
    key_count += block.key_count();
    bytes += block.dictionary_bytes();
  }
  if (column.blocks().size() < 2 || key_count > kMostMappedKeys || bytes > kMostMappedBytes) return nullptr;

  thread_local StoreCache<uint64_t, std::shared_ptr<const OrdinalMap>, kRememberedMaps> remembered;
  return remembered.get(store, column.blocks().front().column_id(),
                        [&] { return std::make_shared<const OrdinalMap>(map_of(column.blocks())); });
}

}  // namespace xylem::reader
