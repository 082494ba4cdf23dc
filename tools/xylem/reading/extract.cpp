#include "tools/common/asking.h"
#include "tools/xylem/command.h"
#include "tools/xylem/reading/fragments.h"

namespace xylem::tools {
namespace {

void run_extract(CommandLine& line) {
  Asking asking(line, "extract");
  std::string document;
  bool fragments = false;
  declare_document(line, document, CommandLine::Times::at_most_once);
  line.flag("--fragments", fragments,
            "Print one JSON line an element, which `xylem assemble` puts together again");
  asking.parse();
  if (fragments && document.empty()) usage_error("--fragments needs a document's name");

  const Snapshot snapshot = asking.index.open();
  if (fragments) return print_fragments(snapshot.document(document));
  asking.question.set_subject(document);
  asking.print_answer(snapshot);
}

const Command kExtract(Group::reading, "extract",
                       "List the elements with their labels and structure, or as fragments",
                       "xylem extract plays.xylem lighthouse.xml --fields label,path,content\n"
                       "xylem extract plays.xylem --format csv --raw > elements.csv\n"
                       "xylem extract plays.xylem lighthouse.xml --fragments > fragments.jsonl",
                       run_extract);

}  // namespace
}  // namespace xylem::tools
