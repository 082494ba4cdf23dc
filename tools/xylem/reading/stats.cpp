#include "reader/api/access.h"
#include "reader/inspect/statistics.h"
#include "tools/common/listing.h"
#include "tools/common/reading.h"
#include "tools/xylem/command.h"

namespace xylem::tools {
namespace {

using reader::Statistics;

std::vector<Field<Statistics>> statistics_fields() {
  const auto number = [](const char* name, uint64_t Statistics::*member) {
    return Field<Statistics>{name, [member](const Statistics& row) { return row.*member; }};
  };
  return {
      number("commit", &Statistics::commit),
      number("oldest_commit", &Statistics::oldest_commit),
      number("documents", &Statistics::documents),
      number("elements", &Statistics::elements),
      number("paths", &Statistics::paths),
      number("words", &Statistics::words),
      number("source_bytes", &Statistics::source_bytes),
      number("index_bytes", &Statistics::index_bytes),
      number("segments", &Statistics::segments),
      number("whole_versions", &Statistics::whole_versions),
      number("whole_bytes", &Statistics::whole_bytes),
      number("delta_versions", &Statistics::delta_versions),
      number("delta_bytes", &Statistics::delta_bytes),
      {"policy", [](const Statistics& row) { return indexfmt::policy_name(row.settings.policy); }},
      {"language", [](const Statistics& row) { return row.settings.text.language; }},
      {"unicode", [](const Statistics& row) { return row.settings.unicode_version; }},
      {"stemmer", [](const Statistics& row) { return row.settings.stemmer_version; }},
      {"configuration", [](const Statistics& row) { return row.settings.configuration; }},
      {"format_version", [](const Statistics& row) { return uint64_t{row.settings.text.format_version}; }}};
}

void run_stats(CommandLine& line) {
  IndexArguments index;
  Listing listing;
  index.declare(line);
  listing.declare(line);
  line.parse();

  std::vector<Statistics> rows;
  for (const auto& corpus : reader::Access::corpora(index.open())) {
    rows.push_back(reader::gather_statistics(*corpus));
    if (rows.back().settings.text.format_version == indexfmt::kFormatVersion) continue;
    note("hint: " + corpus->store().name() +
         " keeps the word rules of format version 1. `xylem rebuild` makes a copy with today's rules, and "
         "with --preset also with today's preset");
  }
  if (listing.format != "text") return print_rows(listing, statistics_fields(), rows);
  // So many fields read better one to a line.
  using Line = std::pair<std::string, Cell>;
  RowPrinter<Line> printer({}, {{"name", [](const Line& pair) { return pair.first; }},
                                {"value", [](const Line& pair) { return pair.second; }}});
  for (const Statistics& row : rows) {
    for (const Field<Statistics>& field : chosen_fields(listing, statistics_fields()))
      printer.print({field.name, field.value(row)});
  }
  printer.finish();
}

const Command kStats(Group::reading, "stats", "Show what an index holds and what it costs",
                     "xylem stats plays.xylem", run_stats);

}  // namespace
}  // namespace xylem::tools
