#include "tools/common/reading.h"
#include "tools/xylem/command.h"
#include "tools/xylem/writing/writing.h"

namespace xylem::tools {
namespace {

void run_attach(CommandLine& line) {
  std::string index;
  std::string document;
  std::string label;
  std::string file;
  std::string name;
  CommitArguments about;
  WriterOptions options;
  line.argument("INDEX", index, "The index to change");
  declare_document(line, document);
  line.argument("LABEL", label, "The element's label or path");
  line.argument("FILE", file, "The file, or - for standard input");
  line.option("--name", "NAME", name, "The attachment's name; the file's base name by default");
  about.declare(line);
  declare_writer_options(line, options);
  line.parse();
  if (name.empty() && file == "-") usage_error("standard input needs --name");

  const std::string content = read_input(file);
  Writer writer = about.open(index, options);
  writer.attach(document, label, name.empty() ? std::filesystem::path(file).filename().native() : name,
                content);
  report_commit(writer.commit(about.message));
}

const Command kAttach(
    Group::writing, "attach", "Attach a file, such as an image, to an element",
    "xylem attach plays.xylem lighthouse.xml /1 portrait.png\n"
    "xylem attach plays.xylem lighthouse.xml /2 portrait.png --name set.png -m 'add the set'",
    run_attach);

}  // namespace
}  // namespace xylem::tools
