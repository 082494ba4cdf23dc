#include "pipeline/commit/workspace.h"

#include <utility>

namespace xylem::pipeline {

using namespace indexfmt;

namespace {

reader::SegmentFiles open_segments(const IndexFolder& folder, const Manifest& manifest) {
  reader::SegmentFiles files;
  for (const SegmentInfo& info : manifest.segments)
    files.push_back(reader::open_segment(folder.path(), info));
  return files;
}

}  // namespace

Workspace::Workspace(IndexFolder& folder, Manifest manifest, const WriterOptions& options)
    : folder_(folder),
      resources_(options, folder.path()),
      manifest_(std::move(manifest)),
      first_files_(open_segments(folder, manifest_)),
      types_(reader::Store(folder.path(), manifest_, first_files_).summary(), options.warn),
      analyzer_(settings().text, types_),
      segments_(folder, std::move(first_files_), manifest_, types_, resources_),
      columns_(folder.published().settings.columns, manifest_.segments.empty() ? 0 : manifest_.head) {
  const bool has_commits = manifest_.head >= manifest_.oldest;
  resume_after(manifest_.head, has_commits ? corpus()->catalog().commit(manifest_.head) : CommitRecord());
  if (auto schema = stored_schema(corpus()->catalog())) types_.set_schema(std::move(*schema));
}

void Workspace::set_schema(const formats::Schema& schema) {
  catalog_writer_.put_schema(schema);
  types_.set_schema(schema);
}

void Workspace::close_commit() {
  catalog_writer_.put_settings(settings());
  segments_.builder().put(catalog_key::commit(commit()), encode(record_));
  segments_.settle();
  catalog_writer_.forget_new_blobs();
  resume_after(commit(), record_);
}

void Workspace::resume_after(CommitNumber head, const CommitRecord& record) {
  manifest_.head = head;
  record_ = {0, {}, record.documents, record.live_documents};
  segments_.begin_commit();
}

void Workspace::publish() {
  fill_columns();
  SegmentChain& chain = segments_.chain();
  chain.save(summary().depths());
  resources_.poll();
  manifest_.segments = chain.infos();
  folder_.publish(manifest_);
}

}  // namespace xylem::pipeline
