#include "reader/api/access.h"
#include "reader/inspect/statistics.h"
#include "tools/common/listing.h"
#include "tools/common/reading.h"
#include "tools/xylem/command.h"

namespace xylem::tools {
namespace {

using Row = reader::Statistics;

std::vector<Field<Row>> fields() {
  const auto number = [](const char* name, uint64_t Row::*member) {
    return Field<Row>{name, [member](const Row& row) { return row.*member; }};
  };
  return {number("commit", &Row::commit),
          number("oldest_commit", &Row::oldest_commit),
          number("documents", &Row::documents),
          number("elements", &Row::elements),
          number("paths", &Row::paths),
          number("words", &Row::words),
          number("source_bytes", &Row::source_bytes),
          number("index_bytes", &Row::index_bytes),
          number("segments", &Row::segments),
          number("whole_versions", &Row::whole_versions),
          number("whole_bytes", &Row::whole_bytes),
          number("delta_versions", &Row::delta_versions),
          number("delta_bytes", &Row::delta_bytes),
          {"policy", [](const Row& row) { return indexfmt::policy_name(row.settings.policy); }},
          {"language", [](const Row& row) { return row.settings.text.language; }},
          {"unicode", [](const Row& row) { return row.settings.unicode_version; }},
          {"stemmer", [](const Row& row) { return row.settings.stemmer_version; }},
          {"configuration", [](const Row& row) { return row.settings.configuration; }}};
}

void run(CommandLine& line) {
  IndexArguments index;
  Listing listing;
  index.declare(line);
  listing.declare(line);
  line.parse();

  std::vector<Row> rows;
  for (const auto& corpus : reader::Access::corpora(index.open()))
    rows.push_back(reader::gather_statistics(*corpus));
  if (listing.format != "text") return print_rows(listing, fields(), rows);
  // So many fields read better one to a line.
  using Line = std::pair<std::string, Cell>;
  RowPrinter<Line> printer({}, {{"name", [](const Line& pair) { return pair.first; }},
                                {"value", [](const Line& pair) { return pair.second; }}});
  for (const Row& row : rows) {
    for (const Field<Row>& field : chosen_fields(listing, fields()))
      printer.print({field.name, field.value(row)});
  }
  printer.finish();
}

const Command kStats(Group::reading, "stats", "Show what an index holds and what it costs",
                     "xylem stats plays.xylem", run);

}  // namespace
}  // namespace xylem::tools
