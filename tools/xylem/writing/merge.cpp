#include "tools/xylem/command.h"
#include "tools/xylem/writing/writing.h"

namespace xylem::tools {
namespace {

void run_merge(CommandLine& line) {
  std::string out;
  std::vector<std::string> indexes;
  WriterOptions options;
  line.argument("OUT", out, "The index to create");
  line.argument("INDEX", indexes, "The indexes to read; their commits follow in this order");
  declare_writer_options(line, options);
  line.parse();

  merge(out, {indexes.begin(), indexes.end()}, options);
  report_written(out);
}

const Command kMerge(Group::writing, "merge", "Join indexes into a new one",
                     "xylem merge all.xylem shard1.xylem shard2.xylem\n"
                     "xylem merge all.xylem shard*.xylem --memory 4G",
                     run_merge);

}  // namespace
}  // namespace xylem::tools
