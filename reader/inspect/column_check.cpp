#include "reader/inspect/column_check.h"

#include <fmt/core.h>

#include "reader/columns/stored_column.h"

namespace xylem::reader {

using namespace indexfmt;

namespace {

constexpr uint64_t kDocumentsBetweenReleases = 1024;

/// Filters and facets rely on the order of keys, and look-ups on that of rows.
void check_order(const ColumnBlock& block) {
  std::string previous;
  for (Ordinal ordinal = 0; ordinal < block.key_count(); ++ordinal) {
    std::string key = block.key(ordinal);
    block.bytes().require(ordinal == 0 || previous < key, "a column's keys are out of order");
    previous = std::move(key);
  }
  for (uint64_t row = 1; row < block.rows(); ++row) {
    block.bytes().require(std::pair(block.document(row - 1), block.commit(row - 1)) <
                              std::pair(block.document(row), block.commit(row)),
                          "a column's rows are out of order");
  }
}

struct CheckedColumn {
  const Column* column;
  StoredColumn stored;
  ColumnEvaluator evaluator;
  bool is_sound = true;
};

}  // namespace

void check_columns(const std::shared_ptr<const Store>& store, CommitNumber commit, Findings& findings) {
  const auto corpus = std::make_shared<Corpus>(store, commit);
  std::vector<CheckedColumn> columns;
  for (const Column& column : store->settings().columns) {
    findings.passes([&] {
      StoredColumn stored(*store, column);
      for (const ColumnBlock& block : stored.blocks()) check_order(block);
      columns.push_back({&column, std::move(stored), {corpus, column, {}}});
    });
  }
  Keys kept;
  Keys computed;
  const auto check_value = [&](CheckedColumn& checked, DocumentView& view) {
    checked.stored.read(view.id(), view.version().commit, kept);
    checked.evaluator.evaluate_leniently(view, {view.root()}, computed);
    if (kept == computed) return;
    throw_damaged(store->name(), fmt::format("the column '{}' has a wrong value for {}", checked.column->name,
                                             corpus->catalog().name(view.id())));
  };
  for (DocumentId id{0}; id < corpus->end() && !columns.empty(); id = successor(id)) {
    for (const Version& version : corpus->catalog().history(id, commit)) {
      if (version.removed) continue;
      const ViewPointer view = corpus->open(id, version);
      for (CheckedColumn& checked : columns)
        checked.is_sound = checked.is_sound && findings.passes([&] { check_value(checked, *view); });
    }
    if (raw(id) % kDocumentsBetweenReleases == 0) store->release_pages();
  }
}

}  // namespace xylem::reader
