#include "indexfmt/path_summary.h"

#include <sys/mman.h>

#include <algorithm>
#include <map>
#include <memory>
#include <utility>

namespace xylem::indexfmt {
namespace {

/// One call maps pages much faster than a fault for each. It is only advice.
template <class Item>
void reserve_paged_in(std::vector<Item>& items, size_t count) {
  items.reserve(count);
#ifdef MADV_POPULATE_WRITE
  constexpr size_t kPage = 4096;
  void* begin = items.data();
  size_t bytes = count * sizeof(Item);
  if (std::align(kPage, kPage, begin, bytes) != nullptr) madvise(begin, bytes, MADV_POPULATE_WRITE);
#endif
}

}  // namespace

PathSummary::PathSummary() : symbols_(1), types_(1), nodes_(1), depths_(1) {}

std::span<const PathSummary::Link> PathSummary::Children::links(const PathSummary& summary) {
  if (linked_.load(std::memory_order_acquire) == summary.size()) return links_;
  const std::lock_guard lock(mutex_);
  const auto known = static_cast<uint32_t>(links_.size());
  if (known < summary.size()) links_.resize(summary.size());
  for (uint32_t i = std::max(known, 1U); i < summary.size(); ++i)
    links_[i].previous_sibling = std::exchange(links_[raw(summary.parent(PathId{i}))].last_child, PathId{i});
  linked_.store(summary.size(), std::memory_order_release);
  return links_;
}

SummaryMarks PathSummary::marks() const {
  return {static_cast<uint32_t>(names_.size()), static_cast<uint32_t>(symbols_.size()), size()};
}

std::string_view PathSummary::name(PathId path) const {
  if (path == PathId::document) return {};
  return type(path).is_attribute ? symbols_[type(path).name] : names_[type(path).name];
}

std::vector<PathId> PathSummary::lineage(PathId path) const {
  std::vector<PathId> paths;
  for (; path != PathId::document; path = parent(path)) paths.push_back(path);
  std::ranges::reverse(paths);
  return paths;
}

std::string PathSummary::describe(PathId path) const {
  std::string text;
  for (const PathId step : lineage(path))
    text.append(type(step).is_attribute ? "/@" : "/").append(name(step));
  return text.empty() ? "/" : text;
}

NameId PathSummary::add_name(std::string_view name) {
  names_.emplace_back(name);
  return NameId{marks().names - 1};
}

SymbolId PathSummary::add_symbol(std::string_view text) {
  symbols_.emplace_back(text);
  return SymbolId{marks().symbols - 1};
}

PathId PathSummary::add_path(PathId parent, const PathType& type) {
  nodes_.push_back({parent, static_cast<uint32_t>(types_.size())});
  types_.push_back(type);
  depths_.push_back(depth(parent) + 1);
  return PathId{size() - 1};
}

std::string PathSummary::encode_since(const SummaryMarks& from) const {
  std::string out;
  if (from == marks()) return out;
  put_varint(out, names_.size() - from.names);
  for (size_t i = from.names; i < names_.size(); ++i) put_string(out, names_[i]);
  put_varint(out, symbols_.size() - from.symbols);
  for (size_t i = from.symbols; i < symbols_.size(); ++i) put_string(out, symbols_[i]);

  std::map<PathType, size_t> numbers;
  std::string types;
  std::string paths;
  for (PathId path{from.paths}; raw(path) < size(); path = PathId{raw(path) + 1}) {
    const PathType& own = type(path);
    const auto [found, is_new] = numbers.emplace(own, numbers.size());
    put_varint(paths, raw(path) - raw(parent(path)));
    put_varint(paths, found->second);
    if (!is_new) continue;
    put_varint(types, uint64_t{own.name} << 1 | uint64_t{own.is_attribute});
    for (const uint32_t field : {raw(own.uri), raw(own.data_type), own.place}) put_varint(types, field);
  }
  put_varint(out, numbers.size());
  out.append(types);
  put_varint(out, size() - from.paths);
  return out.append(paths);
}

void PathSummary::read_types(ByteReader& in) {
  const SummaryMarks known = marks();
  const size_t count = in.count();
  if (types_.size() == 1) types_.reserve(1 + count);
  for (size_t i = 0; i < count; ++i) {
    const uint32_t head = in.varint32();
    const PathType type{(head & 1) != 0, head >> 1, SymbolId{in.varint32()}, SymbolId{in.varint32()},
                        in.varint32()};
    in.require(type.name < (type.is_attribute ? known.symbols : known.names) &&
                   raw(type.uri) < known.symbols && raw(type.data_type) < known.symbols,
               "a path has an unknown name");
    types_.push_back(type);
  }
}

void PathSummary::read_paths(ByteReader& in, size_t first_type) {
  const size_t count = in.count();
  if (size() == 1) {
    reserve_paged_in(nodes_, 1 + count);
    reserve_paged_in(depths_, 1 + count);
  }
  for (size_t i = 0; i < count; ++i) {
    const uint64_t gap = in.varint();
    const uint64_t own_type = in.varint();
    in.require(gap > 0 && gap <= size(), "a path has no parent");
    const PathId parent{static_cast<uint32_t>(size() - gap)};
    in.require(own_type < types_.size() - first_type && !type(parent).is_attribute,
               "a path has a wrong type");
    nodes_.push_back({parent, static_cast<uint32_t>(first_type + own_type)});
    depths_.push_back(depth(parent) + 1);
  }
}

void PathSummary::extend(ByteReader in) {
  // A merged segment holds the additions of several, one after another.
  while (!in.done()) {
    for (size_t i = in.count(); i > 0; --i) add_name(in.string());
    for (size_t i = in.count(); i > 0; --i) add_symbol(in.string());
    const size_t first_type = types_.size();
    read_types(in);
    read_paths(in, first_type);
  }
}

}  // namespace xylem::indexfmt
