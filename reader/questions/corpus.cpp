// The questions about an index as a whole: `paths`, `columns` and `stats`.
#include "reader/api/walks.h"
#include "reader/columns/stored_column.h"
#include "reader/inspect/statistics.h"
#include "reader/questions/questions.h"

namespace xylem::reader {

using namespace indexfmt;

namespace {

std::string_view parent_path(std::string_view path) {
  return path.substr(0, std::max<size_t>(path.rfind('/'), 1));
}

/// A path comes just before those below it, so the next one tells whether it is a leaf.
struct PathCursor {
  PathCursor(const Corpora& corpora, const Request& its_request) : request(its_request), walk(corpora) {}

  bool advance() {
    while ((path = std::exchange(following, next_path()))) {
      if (request.under.empty() || parent_path(path->path) == request.under) return true;
    }
    return false;
  }

  std::optional<PathInfo> next_path() {
    std::optional<PathInfo> next = walk.next();
    while (next && next->etid.empty() && !request.attributes) next = walk.next();
    return next;
  }

  bool is_leaf() const { return !following || parent_path(following->path) != path->path; }

  const Request& request;
  PathWalk walk;
  std::optional<PathInfo> path;
  std::optional<PathInfo> following = next_path();
};

uint64_t stored_bytes(const Corpora& corpora, const std::string& name) {
  uint64_t bytes = 0;
  for (const auto& corpus : corpora) {
    const StoredColumn stored(corpus->store(), column_named(corpus->store(), name));
    for (const ColumnBlock& block : stored.blocks()) bytes += block.bytes().size();
  }
  return bytes;
}

}  // namespace

std::unique_ptr<RowSource> answer_paths(const Snapshot& snapshot, const Request& request) {
  const auto row = std::make_shared<PathCursor>(Access::corpora(snapshot, request), request);
  std::vector<Field> fields = {{"path", [row] { return row->path->path; }},
                               {"count", [row] { return row->path->count; }},
                               {"etid", [row] { return row->path->etid; }},
                               {"etid_path", [row] { return row->path->etid_path; }},
                               {"type", [row] { return unless_empty(row->path->type); }},
                               {"namespace", [row] { return row->path->namespace_uri; }, Detail::usual},
                               {"leaf", [row] { return row->is_leaf(); }, Detail::full}};
  return std::make_unique<CursorRows>(request, std::move(fields), [row] { return row->advance(); });
}

std::unique_ptr<RowSource> answer_columns(const Snapshot& snapshot, const Request& request) {
  const Corpora corpora = Access::corpora(snapshot, request);
  const Each row(shared_columns(corpora));
  std::vector<Field> fields = {
      {"name", [row] { return (*row)->name; }},
      {"type", [row] { return type_name((*row)->type); }},
      {"path", [row] { return (*row)->path; }},
      {"bytes", [row, corpora] { return stored_bytes(corpora, (*row)->name); }, Detail::full}};
  return std::make_unique<CursorRows>(request, std::move(fields), row);
}

std::unique_ptr<RowSource> answer_stats(const Snapshot& snapshot, const Request& request) {
  std::vector<Statistics> all;
  std::vector<std::string> hints;
  for (const auto& corpus : Access::corpora(snapshot, request)) {
    if (all.emplace_back(gather_statistics(*corpus)).settings.text.format_version == kFormatVersion) continue;
    hints.push_back(
        corpus->store().name() +
        " keeps the word rules of format version 1. `xylem rebuild` makes a copy with today's rules, and "
        "with --preset also with today's preset");
  }
  const Each row(std::move(all));
  const auto number = [row](const char* name, uint64_t Statistics::*member) {
    return Field(name, [row, member] { return (*row).*member; });
  };
  std::vector<Field> fields = {
      number("commit", &Statistics::commit),
      number("oldest_commit", &Statistics::oldest_commit),
      number("documents", &Statistics::documents),
      number("elements", &Statistics::elements),
      number("paths", &Statistics::paths),
      number("words", &Statistics::words),
      number("source_bytes", &Statistics::source_bytes),
      number("index_bytes", &Statistics::index_bytes),
      number("segments", &Statistics::segments),
      number("whole_versions", &Statistics::whole_versions),
      number("whole_bytes", &Statistics::whole_bytes),
      number("delta_versions", &Statistics::delta_versions),
      number("delta_bytes", &Statistics::delta_bytes),
      {"policy", [row] { return policy_name(row->settings.policy); }},
      {"language", [row] { return row->settings.text.language; }},
      {"unicode", [row] { return row->settings.unicode_version; }},
      {"stemmer", [row] { return row->settings.stemmer_version; }},
      {"configuration", [row] { return row->settings.configuration; }},
      {"format_version", [row] { return row->settings.text.format_version; }, Detail::full}};
  auto answer = std::make_unique<CursorRows>(request, std::move(fields), row);
  answer->advice = [hints] { return hints; };
  return answer;
}

}  // namespace xylem::reader
