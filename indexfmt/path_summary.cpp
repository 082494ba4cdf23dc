#include "indexfmt/path_summary.h"

#include <sys/mman.h>

#include <algorithm>
#include <memory>
#include <utility>

namespace xylem::indexfmt {
namespace {

/// Every query reads the summary, and one call maps pages much faster than a fault for each. It is only
/// advice.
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

PathSummary::PathSummary() : symbols_(1), types_(1), depths_(1), links_(1) {}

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

PathId PathSummary::add_path(const PathType& type) {
  const PathId path{size()};
  types_.push_back(type);
  depths_.push_back(depth(type.parent) + 1);
  links_.push_back({PathId::document, std::exchange(links_[raw(type.parent)].last_child, path)});
  return path;
}

std::string PathSummary::encode_since(const SummaryMarks& from) const {
  std::string out;
  if (from == marks()) return out;
  put_varint(out, names_.size() - from.names);
  for (size_t i = from.names; i < names_.size(); ++i) put_string(out, names_[i]);
  put_varint(out, symbols_.size() - from.symbols);
  for (size_t i = from.symbols; i < symbols_.size(); ++i) put_string(out, symbols_[i]);
  put_varint(out, size() - from.paths);
  for (uint32_t i = from.paths; i < size(); ++i) {
    const PathType& path = types_[i];
    put_varint(out, uint64_t{i - raw(path.parent)} << 1 | uint64_t{path.is_attribute});
    for (const uint32_t field : {path.name, raw(path.uri), raw(path.data_type), path.place})
      put_varint(out, field);
  }
  return out;
}

void PathSummary::extend(ByteReader in) {
  // A merged segment holds the additions of several, one after another.
  while (!in.done()) {
    for (size_t i = in.count(); i > 0; --i) add_name(in.string());
    for (size_t i = in.count(); i > 0; --i) add_symbol(in.string());
    const size_t count = in.count();
    if (size() == 1) {
      reserve_paged_in(types_, count + 1);
      reserve_paged_in(depths_, count + 1);
      reserve_paged_in(links_, count + 1);
    }
    const SummaryMarks known = marks();
    for (size_t i = 0; i < count; ++i) {
      const uint64_t head = in.varint();
      in.require(head >> 1 > 0 && head >> 1 <= size(), "a path has no parent");
      const PathType path{PathId{static_cast<uint32_t>(size() - (head >> 1))},
                          (head & 1) != 0,
                          in.varint32(),
                          SymbolId{in.varint32()},
                          SymbolId{in.varint32()},
                          in.varint32()};
      in.require(path.name < (path.is_attribute ? known.symbols : known.names) &&
                     raw(path.uri) < known.symbols && raw(path.data_type) < known.symbols &&
                     !type(path.parent).is_attribute,
                 "a path has an unknown name");
      add_path(path);
    }
  }
}

}  // namespace xylem::indexfmt
