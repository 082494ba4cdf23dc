#include "tools/common/asking.h"
#include "tools/xylem/command.h"

namespace xylem::tools {
namespace {

void run_blame(CommandLine& line) {
  Asking asking(line, "blame");
  std::string document;
  std::string label;
  declare_document(line, document);
  line.argument("LABEL", label, "An element's label or path; without one, the whole document",
                CommandLine::Times::at_most_once);
  asking.parse();
  asking.question.set_subject(document);
  if (!label.empty()) asking.question.set("label", label);
  asking.print_answer(asking.index.open());
}

const Command kBlame(Group::reading, "blame",
                     "List a document's elements with the commit that last changed each",
                     "xylem blame plays.xylem lighthouse.xml\n"
                     "xylem blame plays.xylem lighthouse.xml /2/1 --fields label,commit,message",
                     run_blame);

}  // namespace
}  // namespace xylem::tools
