#include "formats/output/escape.h"
#include "tools/common/listing.h"
#include "tools/common/reading.h"
#include "tools/xylem/command.h"

namespace xylem::tools {
namespace {

void run_ls(CommandLine& line) {
  IndexArguments index;
  Listing listing;
  std::vector<std::string> patterns;
  bool count_only = false;
  index.declare(line);
  declare_document_filter(line, patterns);
  line.flag("--count", count_only, "Print only the number of documents");
  listing.declare(line);
  line.parse();

  const Snapshot snapshot = index.open();
  if (count_only) {
    uint64_t count = 0;
    snapshot.for_each_document([&](std::string_view) { return ++count != 0; }, patterns);
    return print(std::to_string(count) + '\n');
  }
  using Name = std::string_view;
  RowPrinter<Name> printer(
      listing,
      {{"doc", [](Name name) { return formats::escape_name(name); }},
       {"version", [&](Name name) { return snapshot.document(name).version(); }, Shown::on_request},
       {"bytes", [&](Name name) { return snapshot.versions(name).back().bytes; }, Shown::on_request}});
  snapshot.for_each_document(
      [&](Name name) {
        printer.print(name);
        return true;
      },
      patterns);
  printer.finish();
}

const Command kLs(Group::reading, "ls", "List the documents, in byte order of their names",
                  "xylem ls plays.xylem\nxylem ls plays.xylem --doc 'light*' --fields doc,version,bytes",
                  run_ls);

}  // namespace
}  // namespace xylem::tools
