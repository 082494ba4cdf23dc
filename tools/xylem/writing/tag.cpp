#include "tools/xylem/command.h"
#include "tools/xylem/writing/writing.h"

namespace xylem::tools {
namespace {

void run_tag(CommandLine& line) {
  std::string index;
  std::string name;
  std::string at;
  bool remove = false;
  WriterOptions options;
  line.argument("INDEX", index, "The index to change");
  line.argument("NAME", name, "The tag");
  line.option("--at", "COMMIT", at, "The commit to name; the newest by default");
  line.flag("--delete", remove, "Remove the tag instead");
  declare_writer_options(line, options);
  line.parse();

  Writer writer = Writer::open(index, options);
  if (remove) return writer.remove_tag(name);
  writer.tag(name, at.empty() ? 0 : Index::open(index).at(at).commit());
}

const Command kTag(Group::writing, "tag", "Give a commit a name that --at takes",
                   "xylem tag plays.xylem first-edition\n"
                   "xylem tag plays.xylem draft --at 1",
                   run_tag);

}  // namespace
}  // namespace xylem::tools
