#include "pipeline/ingest/stale_parts.h"

#include <utility>

#include "pipeline/ingest/part_names.h"

namespace xylem::pipeline {

using namespace indexfmt;

StaleParts::StaleParts(Workspace& workspace, Ingest& ingest) : ingest_(ingest) {
  if (workspace.record().documents == 0) return;
  before_ = workspace.corpus();
  names_.emplace(before_->catalog().cursor());
}

void StaleParts::note(const Part& part) {
  if (!before_ || part.kind != Part::Kind::last || part.is_record) return;
  const std::string_view file = part.has_made_up_name ? without_part_number(part.name) : part.name;
  if (files_.empty() || files_.back() != file) files_.emplace_back(file);
}

void StaleParts::end_file(bool was_read_whole) {
  for (const std::string& file : std::exchange(files_, {})) {
    if (was_read_whole) find_parts_of(file);
  }
}

void StaleParts::find_parts_of(const std::string& file) {
  if (++lookups_ % kLookupsBetweenReleases == 0) before_->store().release_pages();
  const auto consider = [&] {
    const DocumentId id{names_->newest_value().varint()};
    if (ingest_.has_met(id)) return;
    const DocumentRow row = before_->catalog().row(id);
    const std::string_view name = names_->key().substr(catalog_key::kNames.size());
    if (!row.is_record && file_of_document(name, row) == file) stale_.push_back(id);
  };
  const std::string whole = catalog_key::name(file);
  names_->seek(whole);
  if (names_->valid() && names_->key() == whole) consider();
  const std::string parts = whole + '#';
  for (names_->seek(parts); names_->within(parts); names_->next()) consider();
}

void StaleParts::remove() {
  for (const DocumentId id : std::exchange(stale_, {})) {
    if (!ingest_.has_met(id)) ingest_.remove(std::string(before_->catalog().name(id)));
  }
}

}  // namespace xylem::pipeline
