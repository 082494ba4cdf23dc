#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "formats/text/encoding.h"
#include "tools/common/console.h"
#include "tools/common/reading.h"
#include "tools/xylem/command.h"
#include "tools/xylem/writing/writing.h"

namespace xylem::tools {
namespace {

struct VerbForm {
  std::string_view name;
  Edit::Verb verb;
  std::string_view operands;
};

constexpr std::array<VerbForm, 9> kVerbs = {{{"insert-before", Edit::Verb::insert_before, "TARGET XML"},
                                             {"insert-after", Edit::Verb::insert_after, "TARGET XML"},
                                             {"prepend", Edit::Verb::prepend, "TARGET XML"},
                                             {"append", Edit::Verb::append, "TARGET XML"},
                                             {"replace", Edit::Verb::replace, "TARGET XML"},
                                             {"delete", Edit::Verb::remove, "TARGET"},
                                             {"set-text", Edit::Verb::set_text, "TARGET TEXT"},
                                             {"set-attr", Edit::Verb::set_attribute, "TARGET NAME VALUE"},
                                             {"rename", Edit::Verb::rename, "TARGET NAME"}}};

std::string verb_list() {
  std::string text;
  for (const VerbForm& form : kVerbs) text += fmt::format("{} {}\n", form.name, form.operands);
  return text + "patch FILE";
}

void read_operands(const std::string& verb, const std::vector<std::string>& operands, Edit& edit) {
  const auto* const form = std::ranges::find(kVerbs, verb, &VerbForm::name);
  if (form == kVerbs.end())
    usage_error(fmt::format("unknown verb '{}'; the verbs are\n{}", verb, verb_list()));
  if (std::cmp_not_equal(operands.size(), 1 + std::ranges::count(form->operands, ' '))) {
    usage_error(fmt::format("{} takes {}", verb, form->operands));
  }
  edit.verb = form->verb;
  edit.target = operands.front();
  if (operands.size() == 3) edit.name = operands[1];
  if (operands.size() > 1) edit.value = operands.back();
  if (edit.value == "-" && form->operands.ends_with("XML"))
    edit.value = formats::decode_file(read_input("-"), "standard input");
}

void run_edit(CommandLine& line) {
  std::string index;
  std::string document;
  std::string verb;
  std::vector<std::string> operands;
  std::string message;
  Edit edit;
  WriterOptions options;
  line.argument("INDEX", index, "The index to change");
  declare_document(line, document);
  line.argument("VERB", verb, verb_list());
  line.argument("OPERAND", operands, "TARGET is a label or XPath; XML or FILE may be - for standard input");
  line.flag("--all", edit.all, "Change every node that TARGET matches");
  declare_xpath_options(line, edit.query);
  declare_message(line, message);
  declare_writer_options(line, options);
  line.parse();

  const bool is_patch = verb == "patch";
  if (is_patch && operands.size() != 1) usage_error("patch takes FILE");
  if (!is_patch) read_operands(verb, operands, edit);
  const std::string patch = is_patch ? read_input(operands[0]) : "";
  Writer writer = Writer::open(index, options);
  std::vector<std::string> labels;
  if (is_patch) {
    writer.patch(document, patch, operands[0]);
  } else {
    labels = writer.edit(document, edit);
  }
  report_commit(writer.commit(message));
  for (const std::string& label : labels) print(label + '\n');
}

const Command kEdit(Group::writing, "edit",
                    "Change a document, and print the labels of the elements concerned",
                    "xylem edit plays.xylem lighthouse.xml append /2/1 '<note>A note.</note>'\n"
                    "xylem edit plays.xylem lighthouse.xml set-attr //speech checked yes --all\n"
                    "xylem edit plays.xylem lighthouse.xml patch changes.xml -m 'second edition'",
                    run_edit);

}  // namespace
}  // namespace xylem::tools
