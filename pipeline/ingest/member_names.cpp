#include "pipeline/ingest/member_names.h"

#include <fmt/core.h>

#include <algorithm>

#include "pipeline/ingest/configuration.h"

namespace xylem::pipeline {

NameClash::NameClash(const std::string& name)
    : Error(
          ErrorCode::bad_input,
          fmt::format("two documents of this run are named '{}'; index them in separate runs, or make their "
                      "names differ: with --base for files, with --archive-names for members of archives",
                      name)) {}

bool may_adopt_archive_names(Workspace& workspace, const std::vector<std::filesystem::path>& inputs,
                             const InputOptions& options) {
  const auto can_be_read_again = [](const std::filesystem::path& input) {
    std::error_code unknown;
    return input != "-" && !std::filesystem::is_other(input, unknown);
  };
  // A shard does not see the other shards' members, and would decide otherwise than they do.
  return workspace.manifest().head == 0 && workspace.record().documents == 0 && options.shards == 1 &&
         !stored_config(workspace.settings()).archive_names && std::ranges::all_of(inputs, can_be_read_again);
}

MemberWatch::MemberWatch(Workspace& workspace, const std::vector<std::filesystem::path>& inputs,
                         const InputOptions& options)
    : workspace_(workspace),
      is_watching_(stored_config(workspace.settings()).name.value_or("").find("{file}") !=
                       std::string::npos &&
                   may_adopt_archive_names(workspace, inputs, options)) {}

void MemberWatch::note(const FragmentBatch& batch) {
  if (!is_watching_ || workspace_.manifest().head > 0) return;
  for (const std::string& name : batch.members) {
    if (!names_.insert(name).second) throw NameClash(name);
  }
}

}  // namespace xylem::pipeline
