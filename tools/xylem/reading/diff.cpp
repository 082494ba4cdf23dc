#include <fmt/core.h>

#include <algorithm>

#include "formats/output/escape.h"
#include "tools/common/asking.h"
#include "tools/xylem/command.h"
#include "tools/xylem/reading/word_diff.h"

namespace xylem::tools {
namespace {

/// Also of a document that was removed.
uint64_t newest_version(const Snapshot& snapshot, const std::string& document) {
  const std::vector<VersionInfo> versions = snapshot.versions(document);
  return versions.empty() ? snapshot.document(document).version() : versions.back().number;
}

/// The marks are those of `git diff --word-diff`, and can be read without colour.
void print_change(const Rows& change) {
  print("\n");
  print_styled("36", formats::terminal_safe(text_in(change["path"])));
  print(fmt::format("  {}  {}\n", text_in(change["label"]), text_in(change["change"])));
  const std::vector<DiffLine> lines = word_diff(text_in(change["before"]), text_in(change["after"]));
  if (lines.empty()) print("    (white space only)\n");
  for (const DiffLine& line : lines) {
    print("    ");
    for (const DiffPart& part : line) {
      const std::string text = formats::terminal_safe(part.text);
      if (part.kind == DiffPart::Kind::same) print(text);
      if (part.kind == DiffPart::Kind::removed) print_styled("31", "[-" + text + "-]");
      if (part.kind == DiffPart::Kind::added) print_styled("32", "{+" + text + "+}");
    }
    print("\n");
  }
}

void run_diff(CommandLine& line) {
  Asking asking(line, "diff");
  std::string document;
  std::string from;
  std::string to;
  declare_document(line, document);
  line.argument("FROM", from, "A version's number, a tag or a date; the one before the newest by default",
                CommandLine::Times::at_most_once);
  line.argument("TO", to, "Likewise; the newest by default", CommandLine::Times::at_most_once);
  asking.parse({"xml"});

  const IndexArguments& index = asking.index;
  const Snapshot snapshot = index.open();
  const auto version = [&](const std::string& given) {
    if (given.find_first_not_of("0123456789") == std::string::npos) return parse_count(given, "a version");
    return IndexArguments{index.path, given, index.with}.open().document(document).version();
  };
  const uint64_t newer = to.empty() ? newest_version(snapshot, document) : version(to);
  const uint64_t older = from.empty() ? std::max<uint64_t>(newer, 2) - 1 : version(from);
  if (from.empty() && newer == 1) note("hint: the document has only one version so far");
  if (asking.listing.format == "xml") return print(snapshot.patch(document, older, newer));
  asking.question.set_subject(document).set("from", std::to_string(older)).set("to", std::to_string(newer));
  if (asking.listing.format != "text" || !asking.listing.fields.empty() || !output_is_terminal())
    return asking.print_answer(snapshot);
  Rows changes = asking.ask(snapshot, asking.question);
  print_styled("1", fmt::format("{}: from version {} to {}", formats::escape_name(document), older, newer));
  print("\n");
  while (changes.next()) print_change(changes);
}

const Command kDiff(Group::reading, "diff", "Show what changed between two versions of a document",
                    "xylem diff plays.xylem lighthouse.xml\n"
                    "xylem diff plays.xylem lighthouse.xml 1 2 --format xml > changes.xml",
                    run_diff);

}  // namespace
}  // namespace xylem::tools
