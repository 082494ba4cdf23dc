#include "pipeline/ingest/sync.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "formats/input/file_kind.h"
#include "pipeline/ingest/part_names.h"

namespace xylem::pipeline {

using namespace indexfmt;

namespace {

/// An editor's old copy of a file still has the records that were deleted from it.
bool is_backup_of_any(const std::string& name, const std::set<std::string>& files) {
  return std::ranges::any_of(
      std::array<std::string_view, 4>{"~", ".bak", ".old", ".orig"}, [&](std::string_view suffix) {
        return name.ends_with(suffix) && files.contains(name.substr(0, name.size() - suffix.size()));
      });
}

}  // namespace

Sync::Sync(Workspace& workspace, Ingest& ingest, InputSelection selection, SourceOptions parsing)
    : workspace_(workspace), ingest_(ingest), selection_(std::move(selection)), parsing_(std::move(parsing)) {
  selection_.include = parsing_.include = {"*"};
  selection_.allow_equal_names = true;
  selection_.name.clear();
  parsing_.skip_bad = true;
  parsing_.strict = false;
  parsing_.warn = [](const std::string&) {};
}

void Sync::note_file(const InputFile& file, bool has_members_passed_over) {
  read_names_.insert(file.name);
  // A pipe cannot be read again.
  if (!has_members_passed_over || file.size == 0) read_whole_.insert(file.path);
}

void Sync::warn(const std::string& message) const {
  if (const formats::Warn& tell = workspace_.resources().options.warn) tell(message);
}

void Sync::find_missing() {
  workspace_.segments().settle();
  const std::shared_ptr<Corpus> corpus = workspace_.corpus();
  for (DocumentId id{0}; id < corpus->end(); id = successor(id)) {
    if (ingest_.has_met(id) || !corpus->open(id)) continue;
    const std::string name(corpus->catalog().name(id));
    if (const DocumentRow row = corpus->catalog().row(id); row.is_record) {
      missing_records_.insert(name);
    } else {
      missing_documents_.emplace(name, file_of_document(name, row));
    }
  }
}

void Sync::keep_documents_of(const std::set<std::string>& files) {
  std::erase_if(missing_documents_, [&](const auto& missing) {
    return files.contains(missing.second) || files.contains(missing.first);
  });
}

/// With `--base`, a run over one folder leaves the files beside it alone.
void Sync::keep_files_under_base() {
  std::erase_if(missing_documents_, [&](const auto& missing) {
    return !read_names_.contains(missing.second) &&
           std::ranges::any_of(std::array{"", ".gz", ".bz2", ".xz", ".zst"}, [&](const char* suffix) {
             std::error_code ignored;
             return std::filesystem::exists(selection_.base / (missing.second + suffix), ignored) ||
                    std::filesystem::exists(selection_.base / (missing.first + suffix), ignored);
           });
  });
}

void Sync::keep_what_was_passed_over() {
  InputList list = list_inputs(selection_);
  std::erase_if(list.files, [&](const InputFile& file) { return read_whole_.contains(file.path); });
  std::set<std::string> names;
  for (const InputFile& file : list.files) {
    if (!read_names_.contains(file.name)) names.insert(file.name);
  }
  keep_documents_of(names);
  std::erase_if(list.files, [&](const InputFile& file) { return is_backup_of_any(file.name, read_names_); });
  if (missing_records_.empty() && missing_documents_.empty()) return;

  const std::vector<InputFile> files = list.files;
  FragmentSource source(std::move(list), parsing_);
  uint64_t kept = 0;
  size_t errors = 0;
  while (const std::optional<FragmentBatch> batch = source.next()) {
    workspace_.resources().poll();
    for (const Part& part : batch->parts) {
      if (part.kind == Part::Kind::last)
        kept += missing_records_.erase(part.name) + missing_documents_.erase(part.name);
    }
    if (!batch->ends_file) continue;
    const std::string& name = files[batch->file].name;
    const bool has_errors =
        std::exchange(errors, source.report().skipped.size()) < source.report().skipped.size();
    if (std::exchange(kept, 0) == 0) continue;
    warn(fmt::format(
        "--sync keeps the documents that were passed over in {}; --include GLOB reads them again", name));
    // An archive may well hold members that are no XML.
    if (has_errors && !formats::has_archive_suffix(name)) doubtful_files_.insert(name);
  }
}

bool Sync::remove_what_is_gone(const SourceReport& report, const InputMemory& memory) {
  find_missing();
  if (!selection_.base.empty()) keep_files_under_base();
  if (!missing_records_.empty() || !missing_documents_.empty()) keep_what_was_passed_over();
  for (const std::string& file : report.files_without_records) {
    if (!memory.side_files.contains(file)) doubtful_files_.insert(file);
  }
  const size_t missing = missing_records_.size() + missing_documents_.size();
  keep_documents_of(doubtful_files_);
  if (!doubtful_files_.empty()) missing_records_.clear();
  const size_t kept = missing - missing_records_.size() - missing_documents_.size();
  for (const std::string& file : doubtful_files_) {
    if (kept == 0) break;
    warn(
        fmt::format("--sync keeps what it did not find ({} in all), as that may belong to {}, which is "
                    "damaged or holds no record; "
                    "download the file again, or take it out of the input",
                    kept, file));
  }
  for (const std::string& name : missing_records_) ingest_.remove(name);
  for (const auto& [name, file] : missing_documents_) ingest_.remove(name);
  ingest_.drain();
  return missing == 0;
}

}  // namespace xylem::pipeline
