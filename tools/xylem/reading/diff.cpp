#include "tools/common/listing.h"
#include "tools/common/reading.h"
#include "tools/xylem/command.h"

namespace xylem::tools {
namespace {

void run_diff(CommandLine& line) {
  IndexArguments index;
  Listing listing;
  std::string document;
  std::string from;
  std::string to;
  index.declare(line);
  declare_document(line, document);
  line.argument("FROM", from, "A version's number, or a tag");
  line.argument("TO", to, "Likewise");
  listing.declare(line, {"xml"});
  line.parse();

  const Snapshot snapshot = index.open();
  const auto version = [&](const std::string& given) {
    if (given.find_first_not_of("0123456789") == std::string::npos) return parse_count(given, "a version");
    return IndexArguments{index.path, given, index.with}.open().document(document).version();
  };
  if (listing.format == "xml") return print(snapshot.patch(document, version(from), version(to)));
  using Row = const Change&;
  print_rows<Change>(listing,
                     {{"change", [](Row row) { return to_string(row.kind); }},
                      {"label", [](Row row) { return row.label; }},
                      {"path", [](Row row) { return row.path; }},
                      {"before", [](Row row) { return row.before; }},
                      {"after", [](Row row) { return row.after; }}},
                     snapshot.diff(document, version(from), version(to)));
}

const Command kDiff(Group::reading, "diff", "Show what changed between two versions of a document",
                    "xylem diff plays.xylem lighthouse.xml 1 2\n"
                    "xylem diff plays.xylem lighthouse.xml 1 2 --format xml > changes.xml",
                    run_diff);

}  // namespace
}  // namespace xylem::tools
