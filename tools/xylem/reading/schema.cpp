#include <fmt/core.h>

#include <algorithm>

#include "formats/output/escape.h"
#include "formats/schema/type_tree.h"
#include "indexfmt/label.h"
#include "tools/common/listing.h"
#include "tools/xylem/command.h"
#include "tools/xylem/writing/writing.h"

namespace xylem::tools {
namespace {

using formats::TypeRow;

std::string eids(std::span<const uint32_t> ids) {
  std::string text;
  for (const uint32_t id : ids) indexfmt::append_eid(text, id);
  return text;
}

template <class Steps>
std::string as_path(const Steps& steps) {
  std::string text;
  for (const auto& step : steps) text += fmt::format("/{}", step);
  return text.empty() ? "/" : text;
}

OutputCell::List attribute_names(const TypeRow& row) {
  OutputCell::List names;
  for (const formats::Schema::Attribute& attribute : row.element.attributes) names.push_back(attribute.name);
  return names;
}

/// `names` are those from the root down to the row.
std::vector<Field<TypeRow>> type_fields(const std::vector<std::string_view>& names) {
  using Row = const TypeRow&;
  return {{"name", [](Row row) { return row.element.name; }},
          {"eid", [](Row row) { return eids(row.ids.last(1)); }},
          {"etid", [](Row row) { return eids(row.ids); }},
          {"etid_path", [](Row row) { return as_path(row.places); }},
          {"occurrence", [](Row row) { return formats::occurrence_text(row.least, row.most); }},
          {"content", [](Row row) { return formats::content_text(row.element.content); }},
          {"attributes", attribute_names},
          {"type",
           [](Row row) {
             return row.element.data_type.empty() ? OutputCell() : OutputCell(row.element.data_type);
           }},
          {"recursive", [](Row row) { return row.recursive; }},
          {"path", [&names](Row) { return as_path(names); }},
          {"depth", [](Row row) { return row.depth; }, Shown::not_in_text}};
}

class TreeDrawer {
 public:
  void draw(const TypeRow& row) {
    more_below_.resize(row.depth);
    std::string text;
    for (size_t level = 1; level < row.depth; ++level) text += more_below_[level] ? "│  " : "   ";
    if (row.depth > 0) text += row.last ? "└─ " : "├─ ";
    more_below_.push_back(!row.last);
    const std::string occurrence = formats::occurrence_text(row.least, row.most);
    text +=
        fmt::format("{}{}  {} {}  {}", row.element.name, occurrence == "1" ? "" : ' ' + occurrence,
                    eids(row.ids.last(1)), as_path(row.places), formats::content_text(row.element.content));
    if (!row.element.data_type.empty()) text += ' ' + row.element.data_type;
    for (const std::string& name : attribute_names(row)) text += " @" + name;
    print(formats::terminal_safe(text) + (row.recursive ? "  (recursive)\n" : row.cut ? "  …\n" : "\n"));
  }

 private:
  std::vector<bool> more_below_;  // for each ancestor, whether a sibling of it follows
};

void run_schema(CommandLine& line) {
  std::string file;
  formats::TypeTreeOptions options;
  formats::ResolverOptions places;
  Listing listing;
  const auto small_count = [](const std::string& word, const char* what) {
    return static_cast<uint32_t>(std::min<uint64_t>(parse_count(word, what), UINT32_MAX - 1));
  };
  line.argument("FILE", file, "A DTD, an XML Schema, or a document with a DOCTYPE");
  line.option("--root", "NAME", options.root, "The element to start from");
  line.option("--recursion", "N", "How often to unfold a type inside itself; 0 by default",
              [&](const std::string& word) { options.recursion = small_count(word, "--recursion"); });
  line.option("--depth", "N", "The levels to show below the root; by default as many as fit 10,000 rows",
              [&](const std::string& word) { options.depth = small_count(word, "--depth"); });
  declare_dtd_places(line, places.dtd_folders, places.catalogs);
  listing.declare(line);
  line.parse();

  const formats::Schema schema =
      formats::load_schema(file, places, [](const std::string& message) { warn(message); });
  const bool draws = listing.format == "text" && listing.fields.empty() && output_is_terminal();
  TreeDrawer drawer;
  std::vector<std::string_view> names;
  RowPrinter<TypeRow> printer(listing, type_fields(names));
  const std::optional<uint32_t> cut_at = formats::unfold(schema, options, [&](const TypeRow& row) {
    names.resize(row.depth);
    names.emplace_back(row.element.name);
    draws ? drawer.draw(row) : printer.print(row);
    return true;
  });
  printer.finish();
  flush_output();
  if (cut_at)
    note(
        fmt::format("The tree goes on below depth {}; --depth shows more, and --root another part", *cut_at));
}

const Command kSchema(Group::other, "schema", "Show the element types of a DTD or an XML Schema",
                      "xylem schema play.dtd\n"
                      "xylem schema docbookx.dtd --root book --depth 2 --catalog /etc/xml/catalog",
                      run_schema);

}  // namespace
}  // namespace xylem::tools
