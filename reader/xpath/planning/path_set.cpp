#include "reader/xpath/planning/path_set.h"

#include <algorithm>

#include "indexfmt/text/markup.h"

namespace xylem::reader::xpath {

using namespace indexfmt;

namespace {

/// The paths, the document's aside, for which `wanted(path, set so far)` holds. Parents come first.
template <class Wanted>
PathSet paths_where(const PathSummary& summary, Wanted wanted) {
  PathSet paths(summary);
  for (uint32_t i = 1, end = summary.size(); i < end; ++i) {
    if (wanted(PathId{i}, paths)) paths.add(PathId{i});
  }
  return paths;
}

template <class Wanted>
PathSet paths_of_types(const PathSummary& summary, Wanted wanted) {
  std::vector<uint8_t> verdicts(summary.types().size());
  std::ranges::transform(summary.types().subspan(1), verdicts.begin() + 1, wanted);
  return paths_where(summary,
                     [&](PathId path, const PathSet&) { return verdicts[summary.type_number(path)] != 0; });
}

}  // namespace

size_t PathSet::count() const {
  size_t paths = 0;
  for (const uint64_t word : words_) paths += static_cast<size_t>(std::popcount(word));
  return paths;
}

bool PathSet::empty() const {
  return std::ranges::all_of(words_, [](uint64_t word) { return word == 0; });
}

PathSet operator|(PathSet one, const PathSet& other) {
  std::ranges::transform(one.words_, other.words_, one.words_.begin(), std::bit_or());
  return one;
}

PathSet operator&(PathSet one, const PathSet& other) {
  std::ranges::transform(one.words_, other.words_, one.words_.begin(), std::bit_and());
  return one;
}

bool spelling_passes(const NodeTest& test, std::string_view name) {
  return (!test.local || (name.ends_with(*test.local) && local_part_of(name) == *test.local)) &&
         (!test.prefix || prefix_of(name) == *test.prefix);
}

PathSet named_elements(const PathSummary& summary, const NodeTest& test) {
  return paths_of_types(summary, [&](const PathType& type) {
    return !type.is_attribute && spelling_passes(test, summary.name(NameId{type.name})) &&
           (!test.uri || summary.symbol(type.uri) == *test.uri);
  });
}

PathSet named_attributes(const PathSummary& summary, const NodeTest& test) {
  return paths_of_types(summary, [&](const PathType& type) {
    return type.is_attribute && spelling_passes(test, summary.symbol(SymbolId{type.name}));
  });
}

PathSet all_containers(const PathSummary& summary) {
  PathSet paths = paths_of_types(summary, [](const PathType& type) { return !type.is_attribute; });
  paths.add(PathId::document);
  return paths;
}

PathSet parents_of(const PathSummary& summary, const PathSet& paths) {
  PathSet parents(summary);
  paths.for_each([&](PathId path) {
    if (path != PathId::document) parents.add(summary.parent(path));
  });
  return parents;
}

PathSet ancestors_of(const PathSummary& summary, const PathSet& paths) {
  PathSet above(summary);
  paths.for_each([&](PathId path) {
    while (path != PathId::document && !above.has(path = summary.parent(path))) above.add(path);
  });
  return above;
}

PathSet children_of(const PathSummary& summary, const PathSet& paths) {
  return paths_where(summary, [&](PathId path, const PathSet&) {
    return paths.has(summary.parent(path)) && summary.is_element(path);
  });
}

PathSet descendants_of(const PathSummary& summary, const PathSet& paths) {
  return paths_where(summary, [&](PathId path, const PathSet& below) {
    const PathId parent = summary.parent(path);
    return (paths.has(parent) || below.has(parent)) && summary.is_element(path);
  });
}

PathSet those_below(const PathSummary& summary, const PathSet& paths, const PathSet& tops) {
  PathSet below(summary);
  (ancestors_of(summary, paths) | paths).for_each([&](PathId path) {
    const PathId parent = summary.parent(path);
    if (path != PathId::document && (tops.has(parent) || below.has(parent))) below.add(path);
  });
  return std::move(below) & paths;
}

std::optional<Lists> lists_of(Corpus& corpus, KeyKind kind, const PathSet& paths, uint64_t most) {
  Lists lists;
  paths.for_each([&](PathId path) {
    if (lists.count <= most) lists.add(corpus.dictionaries().lists(path_key(kind, path)));
  });
  return lists.count <= most ? std::optional(std::move(lists)) : std::nullopt;
}

PathId Ancestry::nearest(PathId path) {
  constexpr uint64_t kClimbsPerEntry = 8;
  if (nearest_.empty() && climbed_ > kClimbsPerEntry * summary_.size()) {
    nearest_.resize(summary_.size());
    for (uint32_t i = 1; i < nearest_.size(); ++i) {
      nearest_[i] = paths_.has(PathId{i}) ? PathId{i} : nearest_[raw(summary_.parent(PathId{i}))];
    }
  }
  if (!nearest_.empty()) return nearest_[raw(path)];
  for (; path != PathId::document && !paths_.has(path); ++climbed_) path = summary_.parent(path);
  return path;
}

void Ancestry::append_new(DocumentView& view, TokenIndex token, TokenIndex previous, Rise rise,
                          std::vector<TokenIndex>& out) {
  // What is far enough above an ancestor that also holds `previous` has been found from there.
  const bool can_stop = rise.most == Rise::kAny && previous != kNoToken;
  Level shared = 0;
  for_each(view, token, rise, [&](TokenIndex ancestor) {
    out.push_back(ancestor);
    return !can_stop || ancestor > previous || ++shared <= rise.least;
  });
}

}  // namespace xylem::reader::xpath
