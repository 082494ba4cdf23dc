#include "pipeline/columns/column_filler.h"

#include <algorithm>

#include "indexfmt/columns/column_writer.h"
#include "pipeline/columns/new_versions.h"
#include "reader/columns/column_evaluator.h"

namespace xylem::pipeline {

using namespace indexfmt;

namespace {

constexpr uint64_t kMostWriterBytes = uint64_t{4} << 20;

struct ComputedBatch {
  Sink blocks;
  std::vector<reader::CellFaults> faults;  // for each column
};

ComputedBatch compute_batch(const std::shared_ptr<reader::Corpus>& corpus, const std::vector<Column>& columns,
                            const std::vector<DocumentVersion>& batch) {
  std::vector<reader::ColumnEvaluator> evaluators;
  std::vector<ColumnWriter> writers;
  for (const Column& column : columns) {
    evaluators.emplace_back(corpus, column, QueryOptions());
    writers.emplace_back(column.id());
  }
  ComputedBatch computed;
  reader::Keys keys;
  for (const auto& [document, version] : batch) {
    const reader::ViewPointer view = corpus->open(document, version);
    for (size_t i = 0; i < columns.size(); ++i) {
      evaluators[i].evaluate_leniently(*view, {view->root()}, keys);
      writers[i].add_row(document, version.commit, keys);
      if (writers[i].memory() > kMostWriterBytes) writers[i].flush(computed.blocks);
    }
  }
  for (size_t i = 0; i < columns.size(); ++i) {
    writers[i].flush(computed.blocks);
    computed.faults.push_back(evaluators[i].take_faults());
  }
  return computed;
}

/// Each batch becomes blocks of its own, so threads share nothing, and their number changes no byte.
void write_values(reader::Corpus& corpus, const std::vector<Column>& columns, CommitNumber after,
                  const Resources& resources, Sink& sink) {
  if (columns.empty()) return;
  const uint64_t affordable = 2 * resources.budget.builder / NewVersions::kBatchBytes;
  const uint64_t at_once = std::clamp<uint64_t>(affordable, 1, 2 * resources.threads - 1);
  NewVersions versions(corpus, after);
  std::vector<DocumentVersion> next = versions.next_batch();
  Workers workers(resources.threads - 1);
  TaskQueue<ComputedBatch> running(workers);
  std::vector<reader::CellFaults> faults(columns.size());
  while (!next.empty() || running.size() > 0) {
    for (; !next.empty() && running.size() < at_once; next = versions.next_batch()) {
      running.push([&columns, own = corpus.fork(), batch = std::move(next)] {
        return compute_batch(own, columns, batch);
      });
    }
    const ComputedBatch computed = running.pop();
    sink.append(computed.blocks.bytes());
    for (size_t i = 0; i < faults.size(); ++i) faults[i].add(computed.faults[i]);
    if (running.size() > 0 || !next.empty()) corpus.store().release_pages();
    resources.poll();
  }
  for (size_t i = 0; i < faults.size() && resources.options.warn; ++i) {
    if (const std::optional<std::string> warning = faults[i].warning(columns[i]))
      resources.options.warn(*warning);
  }
}

bool has_values_of(const std::vector<Column>& columns, const Column& wanted) {
  return std::ranges::find(columns, wanted.id(), &Column::id) != columns.end();
}

}  // namespace

void ColumnFiller::fill(const Manifest& manifest, SegmentFlusher& segments, const Resources& resources) {
  std::vector<Column> behind;
  std::vector<Column> added;
  for (const Column& column : manifest.settings.columns) {
    const bool is_old = has_values_of(filled_, column);
    std::vector<Column>& lacking = is_old ? behind : added;
    if ((!is_old || through_ < manifest.head) && !has_values_of(lacking, column)) lacking.push_back(column);
  }
  if ((!behind.empty() || !added.empty()) && manifest.head >= manifest.oldest) {
    segments.settle();
    const auto corpus = std::make_shared<reader::Corpus>(segments.corpus()->shared_store(), manifest.head,
                                                         resources.options.cancelled);
    segments.append_columns([&](Sink& sink) {
      write_values(*corpus, behind, through_, resources, sink);
      write_values(*corpus, added, 0, resources, sink);
    });
  }
  filled_ = manifest.settings.columns;
  through_ = manifest.head;
}

}  // namespace xylem::pipeline
