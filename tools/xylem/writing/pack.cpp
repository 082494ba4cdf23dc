#include "tools/xylem/command.h"
#include "tools/xylem/writing/writing.h"

namespace xylem::tools {
namespace {

void run_pack(CommandLine& line) {
  std::string index;
  std::string file;
  std::string at;
  WriterOptions options;
  line.argument("INDEX", index, "The index to read");
  line.argument("FILE", file, "The file to create");
  line.option("--at", "COMMIT", at, "Pack this commit alone, without the history");
  declare_writer_options(line, options);
  line.parse();

  pack(index, file, at, options);
  report_written(file);
}

const Command kPack(Group::writing, "pack", "Write an index as one read-only file",
                    "xylem pack plays.xylem plays.xpack\n"
                    "xylem pack plays.xylem first.xpack --at first-edition",
                    run_pack);

}  // namespace
}  // namespace xylem::tools
