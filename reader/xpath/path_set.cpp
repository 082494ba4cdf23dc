#include "reader/xpath/path_set.h"

#include "indexfmt/text/markup.h"

namespace xylem::reader::xpath {
namespace {

/// The paths, the document's aside, for which `wanted(type, set so far)` holds. Parents come first.
template <class Wanted>
PathSet paths_where(const PathSummary& summary, Wanted wanted) {
  PathSet paths(summary.size());
  for (uint32_t i = 1; i < summary.size(); ++i) {
    if (wanted(summary.type(PathId{i}), paths)) paths[i] = true;
  }
  return paths;
}

}  // namespace

bool spelling_passes(const NodeTest& test, std::string_view name) {
  return (!test.local || (name.ends_with(*test.local) && local_part_of(name) == *test.local)) &&
         (!test.prefix || prefix_of(name) == *test.prefix);
}

PathSet named_elements(const PathSummary& summary, const NodeTest& test) {
  std::vector<uint8_t> names(summary.marks().names);
  for (uint32_t i = 0; i < names.size(); ++i) names[i] = spelling_passes(test, summary.name(NameId{i}));
  return paths_where(summary, [&](const PathType& type, const PathSet&) {
    return !type.is_attribute && names[type.name] != 0 &&
           (!test.uri || summary.symbol(type.uri) == *test.uri);
  });
}

PathSet named_attributes(const PathSummary& summary, const NodeTest& test) {
  std::vector<uint8_t> names(summary.marks().symbols);
  for (uint32_t i = 0; i < names.size(); ++i) names[i] = spelling_passes(test, summary.symbol(SymbolId{i}));
  return paths_where(summary, [&](const PathType& type, const PathSet&) {
    return type.is_attribute && names[type.name] != 0;
  });
}

PathSet all_containers(const PathSummary& summary) {
  PathSet paths =
      paths_where(summary, [](const PathType& type, const PathSet&) { return !type.is_attribute; });
  paths[0] = true;
  return paths;
}

PathSet parents_of(const PathSummary& summary, const PathSet& paths) {
  PathSet parents(paths.size());
  for (uint32_t i = 1; i < paths.size(); ++i) {
    if (paths[i]) parents[raw(summary.parent(PathId{i}))] = true;
  }
  return parents;
}

PathSet ancestors_of(const PathSummary& summary, const PathSet& paths) {
  PathSet above(paths.size());
  for (uint32_t i = summary.size() - 1; i > 0; --i) {
    if (paths[i] || above[i]) above[raw(summary.parent(PathId{i}))] = true;
  }
  return above;
}

PathSet children_of(const PathSummary& summary, const PathSet& paths) {
  return paths_where(summary, [&](const PathType& type, const PathSet&) {
    return !type.is_attribute && paths[raw(type.parent)];
  });
}

PathSet descendants_of(const PathSummary& summary, const PathSet& paths) {
  return paths_where(summary, [&](const PathType& type, const PathSet& below) {
    return !type.is_attribute && (paths[raw(type.parent)] || below[raw(type.parent)]);
  });
}

PathSet either(PathSet one, const PathSet& other) {
  for_each_path(other, [&](PathId path) { one[raw(path)] = true; });
  return one;
}

PathSet both(PathSet one, const PathSet& other) {
  for_each_path(one, [&](PathId path) { one[raw(path)] = other[raw(path)]; });
  return one;
}

std::optional<Lists> lists_of(Corpus& corpus, KeyKind kind, const PathSet& paths, uint64_t most) {
  Lists lists;
  for_each_path(paths, [&](PathId path) {
    if (lists.count <= most) lists.add(corpus.dictionaries().lists(path_key(kind, path)));
  });
  return lists.count <= most ? std::optional(std::move(lists)) : std::nullopt;
}

Ancestry::Ancestry(const PathSummary& summary, const PathSet& paths)
    : summary_(summary), nearest_(paths.size()) {
  for (uint32_t i = 0; i < paths.size(); ++i) nearest_[i] = paths[i] ? i : above(i);
}

void Ancestry::append_new(DocumentView& view, TokenIndex token, TokenIndex previous, Rise rise,
                          std::vector<TokenIndex>& out) const {
  // What is far enough above an ancestor that also holds `previous` has been found from there.
  const bool can_stop = rise.most == Rise::kAny && previous != kNoToken;
  Level shared = 0;
  for_each(view, token, rise, [&](TokenIndex ancestor) {
    out.push_back(ancestor);
    return !can_stop || ancestor > previous || ++shared <= rise.least;
  });
}

}  // namespace xylem::reader::xpath
