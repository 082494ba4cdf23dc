// Routes that ask about all documents at once.
#include <fmt/core.h>

#include "formats/output/escape.h"
#include "reader/api/access.h"
#include "tools/common/command_line.h"
#include "tools/common/matches.h"
#include "tools/serve/routes.h"

namespace xylem::tools::serve {
namespace {

using reader::Access;

/// A search keeps every hit up to the last that is asked for.
constexpr uint64_t kMostSearchOffset = 100'000;
constexpr size_t kMostTextBytes = 8192;

QueryOptions query_options(const Call& call) {
  return {.documents = call.document_patterns(), .cancelled = call.cancelled, .text_limit = 32'000'000};
}

Object node_row(const Node& node, Object more) {
  more.insert(more.begin(), {{"doc", formats::escape_name(node.document())},
                             {"label", node.label()},
                             {"path", node.path()},
                             {"kind", to_string(node.kind())}});
  return more;
}

Object item_row(const Item& item) {
  if (const auto* node = std::get_if<Node>(&item)) {
    const Excerpt excerpt(*Access::document(*node).view, Access::reference(*node), kMostTextBytes);
    return node_row(*node, {{"text", excerpt.text}, {"truncated", excerpt.truncated}});
  }
  if (const auto* truth = std::get_if<bool>(&item)) return {{"value", *truth}};
  if (const auto* number = std::get_if<double>(&item)) return {{"value", *number}};
  return {{"value", std::get<std::string>(item)}};
}

Model model_named(const std::string& name) {
  if (name == "decay") return Model::decay;
  if (name != "bm25") usage_error(fmt::format("model takes bm25 or decay, not '{}'", name));
  return Model::bm25;
}

/// `name` may lie in a page that opening the document replaces.
Object document_row(reader::Corpus& corpus, std::string_view name, indexfmt::DocumentId id) {
  const std::string shown = formats::escape_name(name);
  const reader::ViewPointer view = corpus.open(id);
  return {{"doc", shown}, {"version", view->version().number}, {"bytes", view->version().bytes}};
}

/// Those to which the corpus's commit gave a further version.
Object changed_documents(reader::Corpus& corpus, const reader::DocumentSet& wanted, const Page& page) {
  reader::Catalog& catalog = corpus.catalog();
  const std::string prefix = indexfmt::catalog_key::changes(corpus.commit());
  Rows rows;
  uint64_t seen = 0;
  indexfmt::MergedCursor changes = catalog.cursor();
  for (changes.seek(prefix); changes.within(prefix); changes.next()) {
    corpus.poll();
    const indexfmt::DocumentId id{indexfmt::catalog_key::number_at(changes.key(), prefix.size())};
    const std::optional<indexfmt::Version> version = catalog.version_at(id, corpus.commit());
    if (!version || version->removed || version->number == 1 || !wanted.contains(id)) continue;
    if (page.holds(seen++)) rows.add(document_row(corpus, catalog.name(id), id));
  }
  return {{"total", seen}, {"rows", rows.cell()}};
}

std::string_view parent_path(std::string_view path) {
  return path.substr(0, std::max<size_t>(path.rfind('/'), 1));
}

}  // namespace

Object search(const Call& call) {
  const Page page(call.parameters, 10);
  if (page.offset > kMostSearchOffset) {
    throw Error(ErrorCode::limit,
                fmt::format("offset may be {} at most; narrow the search", kMostSearchOffset));
  }
  SearchOptions options{query_options(call)};
  options.in = call.parameters.text("in");
  options.focused = call.parameters.flag("focused");
  options.model = model_named(call.parameters.text("model", "bm25"));
  options.limit = page.limit;
  options.offset = page.offset;

  const std::string words = call.parameters.required("q");
  Rows rows;
  for (const Hit& hit : call.snapshot.search(words, options)) {
    rows.add(node_row(hit.node, {{"score", hit.score},
                                 {"snippet", hit.snippet},
                                 {"matches", matches_of(hit)},
                                 {"passage", passage_of(hit)}}));
  }
  const bool saw_last = rows.size() < page.limit && (rows.size() > 0 || page.offset == 0);
  return {{"total", saw_last ? page.offset + rows.size() : call.snapshot.count_hits(words, options)},
          {"rows", rows.cell()}};
}

Object query(const Call& call) {
  const Page page(call.parameters, 10);
  Results results = call.snapshot.query(call.parameters.required("q"), query_options(call));
  Rows rows;
  uint64_t seen = 0;
  for (std::optional<Item> item; (seen < page.offset || page.holds(seen)) && (item = results.next());
       ++seen) {
    if (page.holds(seen)) rows.add(item_row(*item));
  }
  return {{"total", seen + results.count()}, {"hints", results.hints()}, {"rows", rows.cell()}};
}

Object documents(const Call& call) {
  const Page page(call.parameters);
  const std::shared_ptr<reader::Corpus> corpus = call.corpus();
  const reader::DocumentSet wanted(*corpus, call.document_patterns());
  if (call.parameters.flag("changed")) return changed_documents(*corpus, wanted, page);
  Rows rows;
  uint64_t seen = 0;
  for_each_name(*corpus, wanted, [&](std::string_view name, indexfmt::DocumentId id) {
    corpus->poll();
    if (page.holds(seen++)) rows.add(document_row(*corpus, name, id));
    return !wanted.is_everything() || seen <= page.offset || page.holds(seen);
  });
  // Unless a pattern picks some, the commit knows their number.
  if (wanted.is_everything() && seen > 0) seen = corpus->catalog().commit(corpus->commit()).live_documents;
  return {{"total", seen}, {"rows", rows.cell()}};
}

Object paths(const Call& call) {
  const Page page(call.parameters);
  const std::string under = call.parameters.text("under");
  Rows rows;
  uint64_t total = 0;
  // A path comes just before those below it, so the next one tells whether it is a leaf.
  std::optional<PathInfo> waiting;
  const auto add_waiting = [&](std::string_view next) {
    if (!waiting) return;
    rows.add({{"path", waiting->path},
              {"namespace", waiting->namespace_uri},
              {"count", waiting->count},
              {"etid", waiting->etid},
              {"etid_path", waiting->etid_path},
              {"type", waiting->type.empty() ? Cell() : Cell(waiting->type)},
              {"leaf", next.empty() || parent_path(next) != waiting->path}});
    waiting.reset();
  };
  uint64_t visited = 0;
  call.snapshot.for_each_path([&](const PathInfo& info) {
    if (++visited % 256 == 0) call.check();
    add_waiting(info.path);
    if ((under.empty() || parent_path(info.path) == under) && page.holds(total++)) waiting = info;
    return true;
  });
  add_waiting({});
  return {{"total", total}, {"rows", rows.cell()}};
}

}  // namespace xylem::tools::serve
