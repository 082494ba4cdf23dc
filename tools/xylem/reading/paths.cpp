#include "tools/common/listing.h"
#include "tools/common/reading.h"
#include "tools/xylem/command.h"

namespace xylem::tools {
namespace {

void run_paths(CommandLine& line) {
  IndexArguments index;
  Listing listing;
  bool attributes = false;
  index.declare(line);
  line.flag("--attributes", attributes, "List the paths of attributes too");
  listing.declare(line);
  line.parse();

  const Snapshot snapshot = index.open();
  using Row = const PathInfo&;
  RowPrinter<PathInfo> printer(
      listing, {{"path", [](Row row) { return row.path; }},
                {"count", [](Row row) { return row.count; }},
                {"etid", [](Row row) { return row.etid; }},
                {"etid_path", [](Row row) { return row.etid_path; }},
                {"type", [](Row row) { return row.type.empty() ? Cell() : Cell(row.type); }},
                {"namespace", [](Row row) { return row.namespace_uri; }, Shown::not_in_text}});
  snapshot.for_each_path([&](Row row) {
    if (attributes || !row.etid.empty()) printer.print(row);
    return true;
  });
  printer.finish();
}

const Command kPaths(Group::reading, "paths", "List the distinct paths, with their counts and type ids",
                     "xylem paths plays.xylem\n"
                     "xylem paths plays.xylem --attributes --format csv",
                     run_paths);

}  // namespace
}  // namespace xylem::tools
