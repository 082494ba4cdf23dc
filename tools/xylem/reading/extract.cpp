#include "formats/output/escape.h"
#include "reader/api/access.h"
#include "reader/inspect/element_walk.h"
#include "reader/view/type_ids.h"
#include "tools/common/listing.h"
#include "tools/common/reading.h"
#include "tools/xylem/command.h"
#include "tools/xylem/reading/fragments.h"

namespace xylem::tools {
namespace {

using reader::ElementWalk;

Cell attributes_of(const ElementWalk& walk) {
  std::string json;
  std::string scratch;
  reader::for_each_attribute(
      walk.view(), walk.element(), [&](reader::NodeRef, std::string_view name, std::string_view value) {
        formats::append_json_string(json.append(json.empty() ? "" : ","), name);
        formats::append_json_string(json.append(":"), indexfmt::decode_attribute(value, scratch));
        return true;
      });
  return Cell::Json{'{' + json + '}'};
}

std::string eid_of(const ElementWalk& walk) {
  std::string eid;
  indexfmt::append_eid(eid, walk.summary().type(walk.path_id()).name);
  return eid;
}

Cell or_null(std::string_view text) { return text.empty() ? Cell() : Cell(text); }

std::vector<Field<ElementWalk>> element_fields(bool with_attributes) {
  using Row = const ElementWalk&;
  return {
      {"doc", [](Row row) { return formats::escape_name(row.document()); }},
      {"label", [](Row row) { return row.label(); }},
      {"parent", [](Row row) { return or_null(row.parent_label()); }},
      {"path", [](Row row) { return row.locator().path({row.element()}); }},
      {"name", [](Row row) { return row.summary().name(row.path_id()); }},
      {"ssord", [](Row row) { return row.locator().ssord(row.element()); }},
      {"oetid", [](Row row) { return row.locator().oetid(row.element()); }},
      {"eid", eid_of},
      {"etid", [](Row row) { return reader::etid_of(row.summary(), row.path_id()); }},
      {"etid_path", [](Row row) { return reader::etid_path_of(row.summary(), row.path_id()); }},
      {"col", [](Row row) { return row.child_labels(); }},
      {"ccount", [](Row row) { return row.child_count(); }},
      {"solst", [](Row row) { return row.namesake_labels(); }},
      {"scount", [](Row row) { return row.namesake_count(); }},
      {"start", [](Row row) { return reader::byte_range(row.view(), row.element()).begin; }},
      {"end", [](Row row) { return reader::byte_range(row.view(), row.element()).end; }},
      {"content", [](Row row) { return row.own_text(); }},
      {"content_length", [](Row row) { return row.own_text().size(); }},
      {"type",
       [](Row row) { return or_null(row.summary().symbol(row.summary().type(row.path_id()).data_type)); }},
      {"attributes", attributes_of, with_attributes ? Shown::always : Shown::on_request}};
}

void run_extract(CommandLine& line) {
  IndexArguments index;
  Listing listing;
  std::string document;
  std::vector<std::string> patterns;
  bool attributes = false;
  bool fragments = false;
  index.declare(line);
  declare_document(line, document, CommandLine::Times::at_most_once);
  declare_document_filter(line, patterns);
  line.flag("--attributes", attributes, "Add the field `attributes`");
  line.flag("--fragments", fragments,
            "Print one JSON line an element, which `xylem assemble` puts together again");
  listing.declare(line);
  line.parse();
  if (fragments && document.empty()) usage_error("--fragments needs a document's name");

  const Snapshot snapshot = index.open();
  if (fragments) return print_fragments(*reader::Access::document(snapshot.document(document).node()).view);
  RowPrinter<ElementWalk> printer(listing, element_fields(attributes));
  const auto print_document = [&](const reader::ViewPointer& view) {
    for (ElementWalk walk(*view); walk.next();) printer.print(walk);
  };
  if (!document.empty()) {
    print_document(reader::Access::document(snapshot.document(document).node()).view);
    return printer.finish();
  }
  const auto corpora = reader::Access::corpora(snapshot);
  const std::vector<reader::DocumentSet> sets = reader::document_sets(corpora, patterns);
  for (size_t i = 0; i < corpora.size(); ++i) {
    for (auto id = sets[i].next({}); id; id = sets[i].next(successor(*id))) {
      if (const reader::ViewPointer view = corpora[i]->open(*id)) print_document(view);
    }
  }
  printer.finish();
}

const Command kExtract(Group::reading, "extract",
                       "List the elements with their labels and structure, or as fragments",
                       "xylem extract plays.xylem lighthouse.xml --fields label,path,content\n"
                       "xylem extract plays.xylem --format csv --raw > elements.csv\n"
                       "xylem extract plays.xylem lighthouse.xml --fragments > fragments.jsonl",
                       run_extract);

}  // namespace
}  // namespace xylem::tools
