#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "indexfmt/segment/segment.h"
#include "tools/common/console.h"
#include "tools/xylem/command.h"

namespace xylem::tools {
namespace {

const Command* last_command = nullptr;

std::vector<const Command*> commands() {
  std::vector<const Command*> all;
  for (const Command* command = last_command; command != nullptr; command = command->previous)
    all.push_back(command);
  std::ranges::sort(all, {}, &Command::name);
  return all;
}

std::string overview() {
  std::string text =
      "Xylem indexes XML, and answers XPath and ranked word queries from the index.\n\n"
      "Usage: xylem COMMAND [ARGUMENTS]\n";
  for (const auto& [group, title] : {std::pair(Group::writing, "Writing"),
                                     {Group::reading, "Reading"},
                                     {Group::other, "Without an index"}}) {
    text += fmt::format("\n{}:\n", title);
    for (const Command* command : commands()) {
      if (command->group == group) text += fmt::format("  {:<10}{}\n", command->name, command->summary);
    }
  }
  return text +
         "\nExamples:\n  xylem index plays.xylem plays/\n  xylem search plays.xylem storm --in //speech\n\n"
         "`xylem COMMAND --help` shows a command's options and examples.\n";
}

void run(std::vector<std::string> words) {
  if (words.empty()) usage_error("a command is needed\n\n" + overview());
  if (words[0] == "help" && words.size() > 1) words = {words[1], "--help"};
  const std::string name = words[0];
  if (name == "help" || name == "--help" || name == "-h") return print(overview());
  if (name == "--version")
    return print(fmt::format("xylem {} (format {})\n", XYLEM_VERSION, indexfmt::kFormatVersion));
  for (const Command* command = last_command; command != nullptr; command = command->previous) {
    if (command->name != name) continue;
    CommandLine line("xylem " + name, std::string(command->summary), std::string(command->examples),
                     {words.begin() + 1, words.end()});
    return command->work(line);
  }
  usage_error(fmt::format("unknown command '{}'; `xylem --help` lists the commands", name));
}

}  // namespace

Command::Command(Group its_group, std::string_view its_name, std::string_view its_summary,
                 std::string_view its_examples, void (*its_work)(CommandLine&))
    : group(its_group),
      name(its_name),
      summary(its_summary),
      examples(its_examples),
      work(its_work),
      previous(std::exchange(last_command, this)) {}

}  // namespace xylem::tools

int main(int argc, char** argv) {
  return xylem::tools::run_program([&] { xylem::tools::run({argv + 1, argv + argc}); });
}
