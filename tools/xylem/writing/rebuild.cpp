#include "tools/xylem/command.h"
#include "tools/xylem/writing/writing.h"

namespace xylem::tools {
namespace {

void run_rebuild(CommandLine& line) {
  std::string index;
  std::string out;
  Configuration configuration;
  WriterOptions options;
  line.argument("INDEX", index, "The index or packed file to read");
  line.argument("OUT", out, "The index to create");
  declare_configuration(line, configuration);
  declare_writer_options(line, options);
  line.parse();

  rebuild(index, out, configuration, options);
  report_written(out);
}

const Command kRebuild(Group::writing, "rebuild",
                       "Copy an index with other text settings, and keep commits, tags and labels",
                       "xylem rebuild plays.xylem stemmed.xylem --language english\n"
                       "xylem rebuild plays.xylem small.xylem --policy deltas",
                       run_rebuild);

}  // namespace
}  // namespace xylem::tools
