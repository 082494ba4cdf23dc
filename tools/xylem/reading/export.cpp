#include <fmt/core.h>

#include "tools/common/console.h"
#include "tools/common/reading.h"
#include "tools/xylem/command.h"
#include "tools/xylem/reading/export_folder.h"

namespace xylem::tools {
namespace {

/// Of several indexes the names come in order, so equal ones are neighbours.
void refuse_equal_names(const Snapshot& snapshot, const std::vector<std::string>& patterns) {
  std::optional<std::string> previous;
  snapshot.for_each_document(
      [&](std::string_view name) {
        if (previous == name) {
          throw Error(ErrorCode::bad_input,
                      fmt::format("two of the indexes have a document '{}', so nothing was written; export "
                                  "each index into a folder of its own",
                                  name));
        }
        previous = name;
        return true;
      },
      patterns);
}

void run_export(CommandLine& line) {
  IndexArguments index;
  std::string folder;
  std::vector<std::string> patterns;
  bool standalone = false;
  index.declare(line);
  line.argument("FOLDER", folder, "Where the files go; files of the same names are replaced");
  declare_document_filter(line, patterns);
  line.flag("--standalone", standalone, "Write well-formed UTF-8 that needs no context");
  line.parse();

  const Snapshot snapshot = index.open();
  if (!index.with.empty()) refuse_equal_names(snapshot, patterns);
  ExportFolder out(folder);
  uint64_t count = 0;
  snapshot.for_each_document(
      [&](std::string_view name) {
        const Node document = snapshot.document(name).node();
        out.write(name, [&](const Output& file) {
          standalone ? document.write_xml(file) : document.write_bytes(file);
        });
        return ++count != 0;
      },
      patterns);
  note(fmt::format("{} written to {}", counted(count, "document"), folder));
}

const Command kExport(Group::reading, "export", "Write every document as a file",
                      "xylem export plays.xylem out/ --at first-edition\n"
                      "xylem export plays.xylem out/ --doc 'light*' --standalone",
                      run_export);

}  // namespace
}  // namespace xylem::tools
