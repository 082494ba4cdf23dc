#include <fmt/core.h>

#include "tools/common/reading.h"
#include "tools/xylem/command.h"
#include "tools/xylem/writing/writing.h"

namespace xylem::tools {
namespace {

void run_revert(CommandLine& line) {
  std::string index;
  std::string document;
  std::optional<uint64_t> version;
  std::string commit;
  CommitArguments about;
  WriterOptions options;
  line.argument("INDEX", index, "The index to change");
  declare_document(line, document, CommandLine::Times::at_most_once);
  line.option("--version", "N", "The version of DOC to bring back",
              [&](const std::string& word) { version = parse_count(word, "--version"); });
  line.option("--to", "COMMIT", commit, "Bring back all documents of this commit, tag or date");
  about.declare(line);
  declare_writer_options(line, options);
  line.parse();
  if (document.empty() ? version || commit.empty() : !version || !commit.empty())
    usage_error("give DOC and --version N for one document, or --to COMMIT alone for the whole index");

  Writer writer = about.open(index, options);
  version ? writer.revert(document, *version) : writer.revert_to(commit);
  if (about.message.empty())
    about.message = version ? fmt::format("revert to version {}", *version) : "revert to " + commit;
  report_commit(writer.commit(about.message));
}

const Command kRevert(Group::writing, "revert",
                      "Bring back a version of a document, or the whole index, as a new commit",
                      "xylem revert plays.xylem lighthouse.xml --version 1\n"
                      "xylem revert plays.xylem --to 1",
                      run_revert);

}  // namespace
}  // namespace xylem::tools
