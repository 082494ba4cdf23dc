// Opening an index, and asking it questions.
#include "reader/c/handles.h"

using namespace xylem;
using namespace xylem::c;

namespace {

xylem_index* newest_of(const Index& index) {
  return make_handle<xylem_index>(IndexState{index, index.latest()});
}

}  // namespace

Snapshot xylem::c::snapshot_of(xylem_index* index) { return Use<IndexState>(index)->snapshot; }

xylem_status xylem_open(const char* path, xylem_index** index) {
  return produce(index, [&] { return newest_of(Index::open(given(path, "path"))); });
}

xylem_status xylem_open_descriptor(int descriptor, uint64_t offset, uint64_t size, xylem_index** index) {
  return produce(index, [&] { return newest_of(Index::open_descriptor(descriptor, offset, size)); });
}

xylem_status xylem_open_memory(const void* bytes, size_t size, xylem_index** index) {
  return produce(index, [&] {
    return newest_of(Index::open_memory({static_cast<const std::byte*>(given(bytes, "bytes")), size}));
  });
}

xylem_status xylem_at(xylem_index* index, const char* commit, xylem_index** other) {
  return produce(other, [&] {
    const Index whole = Use<IndexState>(index)->index;
    return make_handle<xylem_index>(IndexState{whole, whole.at(given(commit, "commit"))});
  });
}

xylem_status xylem_commit(xylem_index* index, uint64_t* number) {
  return produce(number, [&] { return snapshot_of(index).commit(); });
}

xylem_status xylem_query(xylem_index* index, const char* xpath, xylem_options* options,
                         xylem_cursor** items) {
  return produce(items, [&] {
    return make_handle<xylem_cursor>(
        CursorState{snapshot_of(index).query(given(xpath, "xpath"), cursor_options(options))});
  });
}

xylem_status xylem_search(xylem_index* index, const char* words, xylem_options* options,
                          xylem_cursor** hits) {
  return produce(hits, [&] {
    CursorState cursor;
    for (Hit& hit : snapshot_of(index).search(given(words, "words"), cursor_options(options))) {
      cursor.ready.push_back({std::move(hit.node), hit.score, {{XYLEM_SNIPPET, std::move(hit.snippet)}}});
    }
    return make_handle<xylem_cursor>(std::move(cursor));
  });
}

xylem_status xylem_count_hits(xylem_index* index, const char* words, xylem_options* options,
                              uint64_t* count) {
  return produce(
      count, [&] { return snapshot_of(index).count_hits(given(words, "words"), cursor_options(options)); });
}

xylem_status xylem_documents(xylem_index* index, xylem_options* options, xylem_cursor** names) {
  return produce(names, [&] {
    CursorState cursor;
    const SearchOptions chosen = cursor_options(options);
    Question ls("ls");
    for (const std::string& pattern : chosen.documents) ls.set("doc", pattern);
    for (const std::string& filter : chosen.filters) ls.set("filter", filter);
    for (Rows rows = snapshot_of(index).ask(ls); rows.next();)
      cursor.ready.push_back({std::get<std::string>(rows.cells().front())});
    return make_handle<xylem_cursor>(std::move(cursor));
  });
}

xylem_status xylem_get(xylem_index* index, const char* document, const char* label, uint64_t version,
                       xylem_item** node) {
  return produce(node, [&] {
    const Document found = snapshot_of(index).document(given(document, "document"), version);
    return make_handle<xylem_item>(ItemState{label == nullptr ? found.node() : found.element(label)});
  });
}

xylem_status xylem_get_attachment(xylem_index* index, const char* document, const char* name,
                                  const char* label, uint64_t version, xylem_item** content) {
  return produce(content, [&] {
    const Document found = snapshot_of(index).document(given(document, "document"), version);
    const std::string element = label != nullptr ? found.element(label).label() : "";
    return make_handle<xylem_item>(ItemState{found.attachment(given(name, "name"), element)});
  });
}
