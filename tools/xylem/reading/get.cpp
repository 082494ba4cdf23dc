#include <fmt/core.h>

#include "formats/output/escape.h"
#include "tools/common/asking.h"
#include "tools/xylem/command.h"

namespace xylem::tools {
namespace {

void list_attachments(const Snapshot& snapshot, const Document& document, const Listing& listing) {
  Question question("attachments", document.name());
  Rows rows = snapshot.ask(with_fields(question.set("version", std::to_string(document.version())), listing));
  AnswerPrinter printer(listing);
  printer.print(rows);
  printer.finish();
}

/// Empty for UTF-8.
std::string encoding_of(const Snapshot& snapshot, const Document& document) {
  Question start("content", document.name());
  Rows rows =
      snapshot.ask(start.set("version", std::to_string(document.version())).set("fields", "encoding"));
  return rows.next() ? text_in(rows["encoding"]) : "";
}

/// A terminal expects UTF-8, so it gets the same XML in that, and a word on why.
void print_source(const Snapshot& snapshot, const Document& document, const Node& node) {
  const std::string encoding = output_is_terminal() ? encoding_of(snapshot, document) : "";
  if (encoding.empty()) return node.write_bytes(print);
  node.write_xml(print);
  print("\n");
  flush_output();
  note(
      fmt::format("Shown as UTF-8. Redirect the output to get the stored bytes, which are in {}.", encoding));
}

void run_get(CommandLine& line) {
  IndexArguments index;
  Listing listing;
  std::string name;
  std::string label;
  std::string oetid;
  std::string attachment;
  uint64_t version = 0;
  bool standalone = false;
  bool dtd = false;
  bool attachments = false;
  index.declare(line);
  declare_document(line, name);
  line.argument("LABEL", label,
                "An element's label, such as /2/1, or its path; without one, the whole document",
                CommandLine::Times::at_most_once);
  line.option("--oetid", "ID", oetid, "The element with this oetid, instead of a label");
  line.option("--version", "N", "A version of the document, from 1", [&](const std::string& word) {
    version = parse_count(word, "--version");
    if (version == 0) usage_error("versions count from 1");
  });
  line.flag("--standalone", standalone, "Print well-formed UTF-8 that needs no context");
  line.flag("--dtd", dtd, "Print the DTD that the version was read with");
  line.option("--attachment", "NAME", attachment, "Print an attached file");
  line.flag("--attachments", attachments, "List the attached files");
  listing.declare(line);
  line.parse();
  if (int{standalone} + int{dtd} + int{attachments} + int{!attachment.empty()} > 1) {
    usage_error("give only one of --standalone, --dtd, --attachment and --attachments");
  }
  if (!label.empty() && !oetid.empty()) usage_error("give a label or --oetid, not both");

  const Snapshot snapshot = index.open();
  const Document document = snapshot.document(name, version);
  const Node node = !oetid.empty()  ? document.element_with_oetid(oetid)
                    : label.empty() ? document.node()
                                    : document.element(label);
  if (attachments) return list_attachments(snapshot, document, listing);
  if (!attachment.empty()) {
    print(document.attachment(formats::unescape_name(attachment), node.label()));
  } else if (dtd) {
    const std::string text = document.dtd();
    if (text.empty())
      warn(fmt::format("version {} of '{}' was read without a DTD", document.version(), name));
    print(text);
  } else if (standalone) {
    node.write_xml(print);
    print("\n");
  } else {
    print_source(snapshot, document, node);
  }
}

const Command kGet(Group::reading, "get", "Print a document or an element, byte for byte",
                   "xylem get plays.xylem lighthouse.xml\nxylem get plays.xylem lighthouse.xml /2/1 "
                   "--version 1 --standalone",
                   run_get);

}  // namespace
}  // namespace xylem::tools
