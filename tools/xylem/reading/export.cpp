#include <fmt/core.h>

#include "tools/common/console.h"
#include "tools/common/reading.h"
#include "tools/xylem/command.h"
#include "tools/xylem/reading/export_folder.h"

namespace xylem::tools {
namespace {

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
  const ExportFolder out(folder);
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
                      "xylem export plays.xylem out/ --at first-edition", run_export);

}  // namespace
}  // namespace xylem::tools
