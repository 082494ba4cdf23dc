// Whether an archive's members go by their own paths or by `archive/member`. Few runs have a clash, and to
// look for one beforehand would mean unpacking every tar twice. So the run that makes an index tries their
// own paths, and begins again with the longer names if two clash.
#pragma once

#include <filesystem>
#include <set>
#include <string>
#include <vector>

#include "pipeline/commit/workspace.h"
#include "pipeline/source/fragment.h"

namespace xylem::pipeline {

/// Two documents of a run would have one name.
class NameClash : public Error {
 public:
  explicit NameClash(const std::string& name);
};

/// Whether a run on `inputs` could begin again with `archive_names`: nothing is in the index, and all of the
/// input is there to be read a second time.
bool may_adopt_archive_names(Workspace& workspace, const std::vector<std::filesystem::path>& inputs,
                             const InputOptions& options);

/// Records that are named by `{file}` and a key replace one another if their members have one name. Ingest
/// cannot tell that from a revision, so it is watched for here.
class MemberWatch {
 public:
  MemberWatch(Workspace& workspace, const std::vector<std::filesystem::path>& inputs,
              const InputOptions& options);

  /// Throws NameClash, but only while the run can begin again.
  void note(const FragmentBatch& batch);

 private:
  Workspace& workspace_;
  bool is_watching_;
  std::set<std::string> names_;
};

}  // namespace xylem::pipeline
