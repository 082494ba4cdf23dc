#include "pipeline/ingest/stale_parts.h"

#include <algorithm>
#include <utility>

#include "indexfmt/text/markup.h"
#include "pipeline/ingest/configuration.h"
#include "pipeline/ingest/part_names.h"

namespace xylem::pipeline {

using namespace indexfmt;

namespace {

/// Only a declaration, a byte-order mark or a DOCTYPE begins another document in a file.
bool may_follow_a_document(DocumentView& view) {
  constexpr uint64_t kHeadBytes = 256;
  if (!view.corpus().context(view).encoding.empty()) return true;
  std::string bytes;
  view.stream_bytes(0, std::min<uint64_t>(kHeadBytes, view.size().bytes()),
                    [&](std::string_view some) { bytes += some; });
  const std::string_view head = trim_space(bytes);
  return head.starts_with("<?xml") || head.starts_with("<!DOCTYPE") || head.starts_with("\xEF\xBB\xBF");
}

}  // namespace

StaleParts::StaleParts(Workspace& workspace, Ingest& ingest) : ingest_(ingest) {
  if (workspace.record().documents == 0) return;
  before_ = workspace.corpus();
  has_records_ = !stored_config(workspace.settings()).record.value_or(formats::Config::List()).empty();
  names_.emplace(before_->catalog().cursor());
}

void StaleParts::note(const Part& part) {
  if (!before_ || part.kind != Part::Kind::last || part.is_record) return;
  const std::string_view file = part.has_made_up_name ? without_part_number(part.name) : part.name;
  if (files_.empty() || files_.back() != file) files_.emplace_back(file);
}

void StaleParts::end_file(bool was_read_whole, const std::filesystem::path& path) {
  for (const std::string& file : std::exchange(files_, {})) {
    if (was_read_whole) find_parts_of(file, path);
  }
}

/// Format version 1 did not record that a name such as `file#3` was the user's own, so this looks for signs.
bool StaleParts::may_be_part(const std::string& file, std::string_view number,
                             const std::filesystem::path& path) const {
  if (has_records_) return true;
  std::error_code ignored;
  if (!path.empty() && std::filesystem::exists(path.native() + std::string(number), ignored)) return false;
  // A first part shows nothing by itself, but it never comes without a second.
  const std::optional<DocumentId> id =
      before_->catalog().find(file + std::string(number == "#1" ? "#2" : number));
  if (!id || !before_->catalog().find(file + "#1")) return false;
  const auto versions = before_->catalog().history(*id, before_->commit());
  const auto first = std::ranges::find(versions, false, &Version::removed);
  return first == versions.end() || may_follow_a_document(*before_->open(*id, *first));
}

void StaleParts::find_parts_of(const std::string& file, const std::filesystem::path& path) {
  if (++lookups_ % kLookupsBetweenReleases == 0) before_->store().release_pages();
  const auto consider = [&] {
    const DocumentId id{names_->newest_value().varint()};
    if (ingest_.has_met(id)) return;
    const DocumentRow row = before_->catalog().row(id);
    const std::string_view name = names_->key().substr(catalog_key::kNames.size());
    if (row.is_record || file_of_document(name, row) != file) return;
    if (name == file || may_be_part(file, name.substr(file.size()), path)) stale_.push_back(id);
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
