#include <fmt/core.h>

#include "formats/output/escape.h"
#include "tools/common/asking.h"
#include "tools/xylem/command.h"

namespace xylem::tools {
namespace {

/// An attribute or a namespace is well-formed only on an element.
void print_xml(const Node& node) {
  const NodeKind kind = node.kind();
  if (kind != NodeKind::attribute && kind != NodeKind::namespace_node) return node.write_xml(print);
  std::string tag = fmt::format("<{} ", to_string(kind));
  const std::string name = node.name();
  if (const size_t colon = name.find(':'); colon != std::string::npos && !name.starts_with("xml:"))
    tag += fmt::format("xmlns:{}=\"{}\" ", name.substr(0, colon),
                       formats::escape_xml(node.namespace_uri(), true));
  print(tag + node.xml() + "/>");
}

void print_xml(Rows& rows) {
  while (rows.next()) {
    const Item item = *rows.item();
    const auto* node = std::get_if<Node>(&item);
    node != nullptr ? print_xml(*node) : print(formats::escape_xml(to_string(item)));
    print("\n");
  }
}

void run_query(CommandLine& line) {
  Asking asking(line, "query");
  std::optional<std::string> xpath;
  bool count_only = false;
  bool explain = false;
  line.argument("XPATH", "An XPath expression, in which / is every document",
                CommandLine::Times::at_most_once, [&](const std::string& text) { xpath = text; });
  line.flag("--count", count_only, "Print only the number of results");
  line.flag("--explain", explain, "Run the query, and print its plan in place of its results");
  asking.parse({"xml"});
  if (xpath.has_value() == asking.given("etid").has_value())
    usage_error("give either XPATH, such as '//title', or --etid ID");
  const bool as_xml = asking.listing.format == "xml";
  if (as_xml && (asking.given("group-by") || asking.given("facet") || !asking.listing.fields.empty() ||
                 (asking.given("column") && !asking.given("sort")))) {
    usage_error(
        "--format xml prints whole results; leave out --group-by, --facet, --column and --fields, or use "
        "another format");
  }
  asking.question.set_subject(xpath.value_or(""));

  const Snapshot snapshot = asking.index.open();
  if (!explain && !count_only && !as_xml) return asking.print_answer(snapshot);
  Rows rows = asking.ask(snapshot, asking.question.set("detail", "none"));
  if (explain) {
    rows.count();
    print(rows.explain());
  } else if (count_only) {
    print(std::to_string(rows.count()) + '\n');
  } else {
    print_xml(rows);
  }
  print_warnings(rows);
}

const Command kQuery(Group::reading, "query", "Evaluate XPath over all documents",
                     "xylem query plays.xylem \"//speech[speaker = 'Marta']/line[1]\" --limit 5\n"
                     "xylem query plays.xylem \"//line[. contains text 'storm']\" --count\n"
                     "xylem query plays.xylem //speech --group-by speaker\n"
                     "xylem query plays.xylem //speech --column who=speaker --column "
                     "'lines:integer=count(line)' --sort lines:desc",
                     run_query);

}  // namespace
}  // namespace xylem::tools
