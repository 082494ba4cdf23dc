#include "pipeline/salvage/salvage.h"

#include <fmt/core.h>

#include "formats/output/escape.h"
#include "tools/common/console.h"
#include "tools/xylem/command.h"
#include "tools/xylem/writing/writing.h"

namespace xylem::tools {
namespace {

void run_salvage(CommandLine& line) {
  std::string index;
  std::string out;
  WriterOptions options;
  line.argument("INDEX", index, "A damaged index folder or packed file; it is only read");
  line.argument("OUT", out, "The new index, which must not exist");
  declare_writer_options(line, options);
  line.parse();

  const auto printer = [](const char* heading) {
    return [heading](const std::string& what) { print(heading + formats::escape_name(what) + '\n'); };
  };
  const pipeline::SalvageReport report =
      pipeline::salvage(index, out, options, {printer("mended: "), printer("lost: ")});
  flush_output();
  note(fmt::format("{} has {} and {} of the history; {}", out, counted(report.documents, "document"),
                   counted(report.commits, "commit"),
                   report.losses == 0 ? "nothing was lost" : "the losses are listed"));
  if (report.loose_bytes > 0) {
    note(fmt::format("{} of text that makes no document are in {}", readable_size(report.loose_bytes),
                     (std::filesystem::path(out) / pipeline::kLooseTextFile).native()));
  }
}

const Command kSalvage(Group::writing, "salvage", "Save all that can still be read of a damaged index",
                       "xylem salvage plays.xylem saved.xylem > losses.txt\n"
                       "xylem salvage plays.xpack unpacked.xylem",
                       run_salvage);

}  // namespace
}  // namespace xylem::tools
