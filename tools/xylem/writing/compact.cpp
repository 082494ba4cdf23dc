#include <fmt/core.h>

#include "tools/common/console.h"
#include "tools/xylem/command.h"
#include "tools/xylem/writing/writing.h"

namespace xylem::tools {
namespace {

void run_compact(CommandLine& line) {
  std::string index;
  std::string drop_before;
  Configuration configuration;
  WriterOptions options;
  line.argument("INDEX", index, "The index to change");
  line.option("--drop-before", "COMMIT", drop_before, "Drop the commits before this number or tag, for good");
  line.option("--policy", "NAME", configuration.policy, "Change to this policy first");
  declare_writer_options(line, options);
  line.parse();

  Index::open(index);
  Writer writer = Writer::create_or_open(index, configuration, options);
  const uint64_t before = size_on_disk(index);
  const bool is_number =
      !drop_before.empty() && drop_before.find_first_not_of("0123456789") == std::string::npos;
  // A number may name a commit that is gone already, which leaves nothing to drop.
  writer.compact(is_number             ? parse_count(drop_before, "--drop-before")
                 : drop_before.empty() ? 0
                                       : Index::open(index).at(drop_before).commit());
  note(fmt::format("{} had {} and has {}", index, readable_size(before), readable_size(size_on_disk(index))));
}

const Command kCompact(Group::writing, "compact",
                       "Write the whole versions that the policy wants, and merge segments",
                       "xylem compact plays.xylem\n"
                       "xylem compact plays.xylem --drop-before first-edition",
                       run_compact);

}  // namespace
}  // namespace xylem::tools
