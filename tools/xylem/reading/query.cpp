#include <fmt/core.h>

#include <algorithm>

#include "formats/output/escape.h"
#include "indexfmt/text/typed_value.h"
#include "reader/api/access.h"
#include "reader/view/type_ids.h"
#include "tools/common/listing.h"
#include "tools/common/reading.h"
#include "tools/xylem/command.h"

namespace xylem::tools {
namespace {

using reader::Access;

struct Arguments {
  IndexArguments index;
  std::optional<std::string> xpath;
  std::optional<std::string> etid;
  std::optional<std::string> group_by;
  QueryOptions options;
  Listing listing;
  uint64_t limit = UINT64_MAX;
  bool count_only = false;
  bool explain = false;
};

void parse(CommandLine& line, Arguments& given) {
  given.index.declare(line);
  line.argument("XPATH", "An XPath 1.0 expression, in which / is every document",
                CommandLine::Times::at_most_once, [&](const std::string& text) { given.xpath = text; });
  line.option("--etid", "ID", "Select the elements of this type id, in place of XPATH",
              [&](const std::string& text) { given.etid = text; });
  line.flag("--count", given.count_only, "Print only the number of results");
  line.option("--limit", "N", given.limit, "Stop after N results");
  line.option("--group-by", "XPATH", "Count the results under each value that this gives for them",
              [&](const std::string& text) { given.group_by = text; });
  line.flag("--explain", given.explain, "Run the query, and print its plan in place of its results");
  declare_xpath_options(line, given.options);
  declare_document_filter(line, given.options.documents);
  given.listing.declare(line, {"xml"});
  line.parse();
  if (given.xpath.has_value() == given.etid.has_value())
    usage_error("give either XPATH, such as '//title', or --etid ID");
  if (given.listing.format == "xml" && (given.group_by || !given.listing.fields.empty())) {
    usage_error(
        "--format xml prints whole results; leave out --group-by and --fields, or use another format");
  }
}

/// A type id is the names from the root down, as written.
std::string path_of_etid(const Snapshot& snapshot, const std::string& etid) {
  const std::optional<std::vector<uint64_t>> eids = indexfmt::parse_eids(etid);
  if (!eids || eids->empty())
    usage_error(fmt::format("'{}' is not a type id; `xylem paths` lists them", etid));
  const indexfmt::PathSummary& summary = Access::store(snapshot)->summary();
  std::string path;
  for (const uint64_t eid : *eids) {
    if (eid >= summary.marks().names) {
      throw Error(ErrorCode::not_found,
                  fmt::format("no element has the type id {}; `xylem paths` lists them", etid));
    }
    path.append("/").append(summary.name(indexfmt::NameId{static_cast<uint32_t>(eid)}));
  }
  return path;
}

Cell etid_of(const Node& node) {
  if (node.kind() != NodeKind::element) return nullptr;
  reader::DocumentView& view = *Access::document(node).view;
  return reader::etid_of(view.corpus().summary(), view.token(Access::reference(node).token).path);
}

/// XPath's string() of a value.
std::string text_of(const Item& item) {
  if (const auto* truth = std::get_if<bool>(&item)) return *truth ? "true" : "false";
  const auto* number = std::get_if<double>(&item);
  return number != nullptr ? indexfmt::format_number(*number) : std::get<std::string>(item);
}

Cell cell_of(const Item& item) {
  if (const auto* truth = std::get_if<bool>(&item)) return *truth;
  const auto* number = std::get_if<double>(&item);
  return number != nullptr ? Cell(*number) : Cell(std::get<std::string>(item));
}

/// Visits no more results than the limit, and computes no more.
template <class Visit>
uint64_t for_each_result(Results& results, uint64_t limit, Visit visit) {
  uint64_t count = 0;
  for (std::optional<Item> item; count < limit && (item = results.next()); ++count) visit(*item);
  return count;
}

void print_nodes(Results& results, const Arguments& given) {
  RowPrinter<Node> printer(
      given.listing, {{"doc", [](const Node& node) { return formats::escape_name(node.document()); }},
                      {"label", &Node::label, Shown::not_in_text},
                      {"path", &Node::path},
                      {"kind", [](const Node& node) { return to_string(node.kind()); }, Shown::not_in_text},
                      {"text", &Node::text},
                      {"name", &Node::name, Shown::on_request},
                      {"namespace", &Node::namespace_uri, Shown::on_request},
                      {"etid", etid_of, Shown::on_request},
                      {"xml", &Node::xml, Shown::on_request}});
  for_each_result(results, given.limit, [&](const Item& item) { printer.print(std::get<Node>(item)); });
  printer.finish();
}

void print_values(Results& results, const Arguments& given) {
  const bool as_text = given.listing.row_format() == formats::RowFormat::text;
  RowPrinter<Item> printer(
      given.listing, {{"value", [&](const Item& item) { return as_text ? text_of(item) : cell_of(item); }}});
  for_each_result(results, given.limit, [&](const Item& item) { printer.print(item); });
  printer.finish();
}

/// An attribute or a namespace is well-formed only on an element.
void print_xml(const Node& node) {
  const NodeKind kind = node.kind();
  if (kind != NodeKind::attribute && kind != NodeKind::namespace_node) return node.write_xml(print);
  std::string tag = fmt::format("<{} ", to_string(kind));
  const std::string name = node.name();
  if (const std::string_view prefix = indexfmt::prefix_of(name); !prefix.empty() && prefix != "xml") {
    tag += fmt::format("xmlns:{}=\"", prefix);
    indexfmt::append_escaped_attribute(node.namespace_uri(), tag);
    tag += "\" ";
  }
  print(tag + node.xml() + "/>");
}

void print_xml(Results& results, uint64_t limit) {
  for_each_result(results, limit, [](const Item& item) {
    std::string line;
    if (const auto* node = std::get_if<Node>(&item)) {
      print_xml(*node);
    } else {
      indexfmt::append_escaped_text(text_of(item), line);
    }
    print(line + '\n');
  });
}

std::vector<Results::Group> groups_of(Results& results, const Arguments& given) {
  std::vector<Results::Group> groups = results.group_by(*given.group_by);
  groups.resize(std::min<uint64_t>(groups.size(), given.limit));
  return groups;
}

uint64_t count(Results& results, const Arguments& given) {
  if (given.group_by) return groups_of(results, given).size();
  return given.limit == UINT64_MAX ? results.count()
                                   : for_each_result(results, given.limit, [](const Item&) {});
}

void run_query(CommandLine& line) {
  Arguments given;
  parse(line, given);
  const Snapshot snapshot = given.index.open();
  Results results =
      given.etid ? snapshot.query(path_of_etid(snapshot, *given.etid), {.documents = given.options.documents})
                 : snapshot.query(*given.xpath, given.options);
  for (const std::string& hint : results.hints()) note("hint: " + hint);
  if (given.explain) {
    count(results, given);
    print(results.explain());
  } else if (given.count_only) {
    print(std::to_string(count(results, given)) + '\n');
  } else if (given.group_by) {
    using Row = Results::Group;
    print_rows<Row>(given.listing, {{"value", &Row::value}, {"count", &Row::count}},
                    groups_of(results, given));
  } else if (given.listing.format == "xml") {
    print_xml(results, given.limit);
  } else if (results.yields_nodes()) {
    print_nodes(results, given);
  } else {
    print_values(results, given);
  }
}

const Command kQuery(Group::reading, "query", "Evaluate XPath over all documents",
                     "xylem query plays.xylem \"//speech[speaker = 'Marta']/line[1]\" --limit 5\n"
                     "xylem query plays.xylem \"//line[. contains text 'storm']\" --count\n"
                     "xylem query plays.xylem //speech --group-by speaker",
                     run_query);

}  // namespace
}  // namespace xylem::tools
