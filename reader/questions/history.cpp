// The questions about versions: `log`, `blame`, `diff` and `attachments`.
#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "reader/api/access.h"
#include "reader/api/diff.h"
#include "reader/history/blame.h"
#include "reader/history/dates.h"
#include "reader/history/match_history.h"
#include "reader/questions/questions.h"
#include "reader/view/siblings.h"

namespace xylem::reader {
namespace {

TypedText<FieldType::date> iso_time(int64_t seconds) { return {format_time(seconds)}; }

std::string changes_of(const CommitInfo& commit) {
  std::string text;
  for (const auto& [count, what] :
       {std::pair(commit.added, "added"), {commit.changed, "changed"}, {commit.removed, "removed"}}) {
    if (count > 0) text += fmt::format("{}{} {}", text.empty() ? "" : ", ", count, what);
  }
  return text;
}

std::string changes_of(const VersionInfo& version) {
  const std::string text = fmt::format("+{} -{} bytes", version.bytes_added, version.bytes_removed);
  return version.removed_in ? fmt::format("{}, then removed in commit {}", text, *version.removed_in) : text;
}

template <class Row>
Each<Row> in_asked_order(std::vector<Row> oldest_first, const Request& request) {
  if (request.reverse) std::ranges::reverse(oldest_first);
  return Each(std::move(oldest_first));
}

std::unique_ptr<RowSource> commit_rows(const Snapshot& snapshot, const Request& request) {
  const Each row = in_asked_order(snapshot.log(), request);
  std::vector<Field> fields = {{"commit", [row] { return row->number; }},
                               {"time", [row] { return iso_time(row->time); }},
                               {"changes", [row] { return changes_of(*row); }},
                               {"tags", [row] { return row->tags; }},
                               {"message", [row] { return row->message; }},
                               {"added", [row] { return row->added; }, Detail::usual},
                               {"changed", [row] { return row->changed; }, Detail::usual},
                               {"removed", [row] { return row->removed; }, Detail::usual},
                               {"documents", [row] { return row->documents; }, Detail::usual}};
  return std::make_unique<CursorRows>(request, std::move(fields), row);
}

std::unique_ptr<RowSource> version_rows(const Snapshot& snapshot, const Request& request) {
  const Each row = in_asked_order(snapshot.versions(request.subject), request);
  std::vector<Field> fields = {{"version", [row] { return row->number; }},
                               {"commit", [row] { return row->commit.number; }},
                               {"time", [row] { return iso_time(row->commit.time); }},
                               {"changes", [row] { return changes_of(*row); }},
                               {"tags", [row] { return row->commit.tags; }},
                               {"message", [row] { return row->commit.message; }},
                               {"bytes", [row] { return row->bytes; }, Detail::usual},
                               {"bytes_added", [row] { return row->bytes_added; }, Detail::usual},
                               {"bytes_removed", [row] { return row->bytes_removed; }, Detail::usual},
                               {"removed_in", [row] { return row->removed_in; }, Detail::usual},
                               {"whole", [row] { return row->whole; }, Detail::on_request}};
  return std::make_unique<CursorRows>(request, std::move(fields), row);
}

/// Reads each commit's record once, however many rows name it.
class CommitRecords {
 public:
  explicit CommitRecords(std::shared_ptr<Corpus> corpus) : corpus_(std::move(corpus)) {}

  const indexfmt::CommitRecord& operator[](uint64_t commit) {
    const auto [entry, is_new] = records_.try_emplace(commit);
    return is_new ? entry->second = corpus_->catalog().commit(commit) : entry->second;
  }

 private:
  std::shared_ptr<Corpus> corpus_;
  std::map<uint64_t, indexfmt::CommitRecord> records_;
};

std::unique_ptr<RowSource> match_rows(const Snapshot& snapshot, const Request& request) {
  const std::shared_ptr<Corpus> corpus = Access::corpus_holding(snapshot, request.subject, request);
  const auto only = request.subject.empty() ? std::nullopt : std::optional(corpus->id_of(request.subject));
  const Each row = in_asked_order(match_history(corpus, *request.search, only, request), request);
  const auto commits = std::make_shared<CommitRecords>(corpus);
  std::vector<Field> fields = {
      {"commit", [row] { return row->commit; }},
      {"time", [row, commits] { return iso_time((*commits)[row->commit].time); }},
      {"doc", [row, corpus] { return NameText{std::string(corpus->catalog().name(row->document))}; }},
      {"before", [row] { return row->before; }},
      {"after", [row] { return row->after; }},
      {"version", [row] { return row->version != 0 ? std::optional(row->version) : std::nullopt; },
       Detail::usual},
      {"message", [row, commits] { return (*commits)[row->commit].message; }, Detail::usual}};
  return std::make_unique<CursorRows>(request, std::move(fields), row);
}

}  // namespace

std::unique_ptr<RowSource> answer_log(const Snapshot& snapshot, const Request& request) {
  if (request.subject.empty() && Access::corpora(snapshot).size() > 1)
    throw Error(ErrorCode::usage, "each index numbers its own commits; list them one index at a time");
  if (request.search) return match_rows(snapshot, request);
  return request.subject.empty() ? commit_rows(snapshot, request) : version_rows(snapshot, request);
}

std::unique_ptr<RowSource> answer_blame(const Snapshot& snapshot, const Request& request) {
  const std::shared_ptr<Corpus> corpus = Access::corpus_holding(snapshot, request.subject, request);
  const auto open = std::make_shared<OpenDocument>(corpus->open(request.subject, request.version));
  const Each row(blame(*open->view, require_label(*open->view, request.label.value_or("/"))));
  const auto commits = std::make_shared<CommitRecords>(corpus);
  std::vector<Field> fields = {{"label", [row, open] { return open->locator.label({row->element}); }},
                               {"commit", [row] { return row->commit; }},
                               {"time", [row, commits] { return iso_time((*commits)[row->commit].time); }},
                               {"path", [row, open] { return open->locator.path({row->element}); }},
                               {"message", [row, commits] { return (*commits)[row->commit].message; }},
                               {"version", [row] { return row->version; }, Detail::usual}};
  return std::make_unique<CursorRows>(request, std::move(fields), row);
}

std::unique_ptr<RowSource> answer_diff(const Snapshot& snapshot, const Request& request) {
  const std::shared_ptr<Corpus> corpus = Access::corpus_holding(snapshot, request.subject, request);
  const auto [older, newer] = open_versions(*corpus, request.subject, request.from, request.to);
  const Each row(changes_between(*older, *newer));
  const size_t clip = request.clip;
  std::vector<Field> fields = {
      {"change", [row] { return to_string(row->kind); }},
      {"label", [row] { return row->label; }},
      {"path", [row] { return row->path; }},
      {"before", [row, clip] { return clipped(row->before, clip); }},
      {"after", [row, clip] { return clipped(row->after, clip); }},
      {"truncated", [row, clip] { return std::max(row->before.size(), row->after.size()) > clip; },
       shown_if(clip != SIZE_MAX)}};
  return std::make_unique<CursorRows>(request, std::move(fields), row);
}

std::unique_ptr<RowSource> answer_attachments(const Snapshot& snapshot, const Request& request) {
  const Each row(snapshot.document(request.subject, request.version).attachments());
  std::vector<Field> fields = {{"name", [row] { return NameText{row->name}; }},
                               {"label", [row] { return row->label; }},
                               {"bytes", [row] { return row->bytes; }}};
  return std::make_unique<CursorRows>(request, std::move(fields), row);
}

}  // namespace xylem::reader
