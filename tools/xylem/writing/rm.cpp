#include <algorithm>

#include "formats/output/escape.h"
#include "tools/xylem/command.h"
#include "tools/xylem/writing/writing.h"

namespace xylem::tools {
namespace {

void run_rm(CommandLine& line) {
  std::string index;
  std::vector<std::string> documents;
  CommitArguments about;
  bool purge = false;
  WriterOptions options;
  line.argument("INDEX", index, "The index to change");
  line.argument("DOC", "The documents' names", CommandLine::Times::at_least_once,
                [&](const std::string& word) {
                  std::string name = formats::unescape_name(word);
                  if (std::ranges::find(documents, name) == documents.end())
                    documents.push_back(std::move(name));
                });
  line.flag("--purge", purge, "Also erase their past from the files, which writes the index again");
  about.declare(line);
  declare_writer_options(line, options);
  line.parse();

  Writer writer = about.open(index, options);
  if (purge) return report_commit(writer.purge(documents, about.message));
  for (const std::string& document : documents) writer.remove(document);
  report_commit(writer.commit(about.message));
}

const Command kRm(Group::writing, "rm", "Remove documents from the newest commit, and keep their past",
                  "xylem rm plays.xylem lighthouse.xml\n"
                  "xylem rm plays.xylem draft.xml --purge",
                  run_rm);

}  // namespace
}  // namespace xylem::tools
