#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "formats/output/escape.h"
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

void print_planned(const std::vector<EditedDocument>& edited) {
  uint64_t targets = 0;
  for (const EditedDocument& document : edited) targets += document.targets;
  print(fmt::format("{}\n", targets));
  flush_output();
  note(fmt::format("would change {} node{} in {} document{}", with_commas(targets), targets == 1 ? "" : "s",
                   with_commas(edited.size()), edited.size() == 1 ? "" : "s"));
}

void run_edit(CommandLine& line) {
  std::string index;
  std::string document;
  std::string verb;
  std::vector<std::string> operands;
  CommitArguments about;
  Edit edit;
  bool is_glob = false;
  bool dry_run = false;
  WriterOptions options;
  line.argument("INDEX", index, "The index to change");
  declare_document(line, document);
  line.argument("VERB", verb, verb_list());
  line.argument("OPERAND", operands,
                "TARGET is a label, a path or XPath; XML or FILE may be - for standard input");
  line.flag("--all", edit.all, "Change every node that TARGET matches");
  line.flag("--glob", is_glob, "DOC is a glob: change all documents that it matches, in one commit");
  line.flag("--dry-run", dry_run, "Only try the change, and print the number of its targets");
  declare_xpath_options(line, edit.query);
  about.declare(line);
  declare_writer_options(line, options);
  line.parse();

  const bool is_patch = verb == "patch";
  if (is_patch && operands.size() != 1) usage_error("patch takes FILE");
  if (is_patch && is_glob) usage_error("a patch is for one document, so it cannot go with --glob");
  if (!is_patch) read_operands(verb, operands, edit);
  const std::string patch = is_patch ? read_input(operands[0]) : "";
  Writer writer = about.open(index, options);
  std::vector<EditedDocument> edited;
  if (is_patch) {
    writer.patch(document, patch, operands[0]);
  } else if (is_glob || dry_run) {
    // A name is the glob of that document alone, if there is one.
    if (!is_glob) Index::open(index).latest().document(document);
    edited = writer.edit_matching(document, edit);
  } else {
    edited.push_back({.labels = writer.edit(document, edit)});
  }
  if (dry_run) return is_patch ? note("the patch would apply") : print_planned(edited);
  report_commit(writer.commit(about.message));
  for (const EditedDocument& one : edited) {
    const std::string prefix = is_glob ? formats::escape_name(one.name) + '\t' : "";
    for (const std::string& label : one.labels) print(prefix + label + '\n');
  }
}

const Command kEdit(Group::writing, "edit",
                    "Change a document, and print the labels of the elements concerned",
                    "xylem edit plays.xylem lighthouse.xml append /2/1 '<note>A note.</note>'\n"
                    "xylem edit plays.xylem lighthouse.xml set-attr //speech checked yes --all\n"
                    "xylem edit plays.xylem '*.xml' delete //stage --glob --all --dry-run\n"
                    "xylem edit plays.xylem lighthouse.xml patch changes.xml -m 'second edition'",
                    run_edit);

}  // namespace
}  // namespace xylem::tools
