// The commit in the making, and the parts that write it:
//
//   Resources        memory, threads and temporary files
//   TypeTable        ids for names and paths
//   Analyzer         the words and keys of tokens
//   Retraction       takes the words of old versions out of the statistics
//   SegmentFlusher   the segment being built, and those that are finished
//   CatalogWriter    blobs and catalog records
//   ColumnFiller     the values of the index's columns
//
// Nothing reaches readers before `publish`, and dropping the workspace drops all that did not.
#pragma once

#include <memory>

#include "pipeline/columns/column_filler.h"
#include "pipeline/commit/catalog_writer.h"
#include "pipeline/inversion/retraction.h"

namespace xylem::pipeline {

using reader::Corpus;
using reader::DocumentView;
using reader::kNoToken;
using reader::TokenIndex;
using reader::ViewPointer;

class Workspace {
 public:
  /// Goes on from `manifest`, which is the folder's own, or has no segments to start the folder afresh.
  Workspace(IndexFolder& folder, indexfmt::Manifest manifest, const WriterOptions& options);

  IndexFolder& folder() const { return folder_; }
  const Resources& resources() const { return resources_; }
  TypeTable& types() { return types_; }
  Analyzer& analyzer() { return analyzer_; }
  Retraction& retraction() { return retraction_; }
  SegmentFlusher& segments() { return segments_; }
  CatalogWriter& catalog_writer() { return catalog_writer_; }

  /// Its list of segments is brought up to date by `publish`.
  indexfmt::Manifest& manifest() { return manifest_; }
  const indexfmt::Settings& settings() const { return manifest_.settings; }
  const PathSummary& summary() const { return *types_.summary(); }

  /// All that is settled. Hold on to it while you use it.
  std::shared_ptr<Corpus> corpus() { return segments_.corpus(); }

  /// The commit in the making, and its record so far.
  CommitNumber commit() const { return manifest_.head + 1; }
  indexfmt::CommitRecord& record() { return record_; }

  /// Stores the schema, and takes type ids from it.
  void set_schema(const formats::Schema& schema);

  /// Writes the commit's record; the next commit begins.
  void close_commit();

  /// Begins the commit after `head`, whose record is `record`. For when the segments grew by other means.
  void resume_after(CommitNumber head, const indexfmt::CommitRecord& record);

  /// Computes the columns of the closed commits, as `publish` would.
  void fill_columns() { columns_.fill(manifest_, segments_, resources_); }

  /// Makes the closed commits durable, and shows them to readers.
  void publish();

 private:
  IndexFolder& folder_;
  Resources resources_;
  indexfmt::Manifest manifest_;
  reader::SegmentFiles first_files_;  // only while it is being constructed
  TypeTable types_;
  Analyzer analyzer_;
  Retraction retraction_{settings().text, resources_.budget.deferred};
  SegmentFlusher segments_;
  CatalogWriter catalog_writer_{segments_};
  ColumnFiller columns_;
  indexfmt::CommitRecord record_;
};

}  // namespace xylem::pipeline
