#include "tools/common/asking.h"
#include "tools/xylem/command.h"

namespace xylem::tools {
namespace {

void run_diff(CommandLine& line) {
  Asking asking(line, "diff");
  std::string document;
  std::string from;
  std::string to;
  declare_document(line, document);
  line.argument("FROM", from, "A version's number, or a tag");
  line.argument("TO", to, "Likewise");
  asking.parse({"xml"});

  const IndexArguments& index = asking.index;
  const Snapshot snapshot = index.open();
  const auto version = [&](const std::string& given) {
    if (given.find_first_not_of("0123456789") == std::string::npos) return parse_count(given, "a version");
    return IndexArguments{index.path, given, index.with}.open().document(document).version();
  };
  if (asking.listing.format == "xml") return print(snapshot.patch(document, version(from), version(to)));
  asking.question.set_subject(document)
      .set("from", std::to_string(version(from)))
      .set("to", std::to_string(version(to)));
  asking.print_answer(snapshot);
}

const Command kDiff(Group::reading, "diff", "Show what changed between two versions of a document",
                    "xylem diff plays.xylem lighthouse.xml 1 2\n"
                    "xylem diff plays.xylem lighthouse.xml 1 2 --format xml > changes.xml",
                    run_diff);

}  // namespace
}  // namespace xylem::tools
