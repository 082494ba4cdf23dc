#include "tools/common/changes.h"
#include "tools/common/listing.h"
#include "tools/common/reading.h"
#include "tools/xylem/command.h"

namespace xylem::tools {
namespace {

void print_commits(const Listing& listing, const std::vector<CommitInfo>& commits) {
  using Row = const CommitInfo&;
  print_rows<CommitInfo>(listing,
                         {{"commit", [](Row row) { return row.number; }},
                          {"time", [](Row row) { return iso_time(row.time); }},
                          {"changes", [](Row row) { return changes_of(row); }},
                          {"tags", [](Row row) { return row.tags; }},
                          {"message", [](Row row) { return row.message; }},
                          {"added", [](Row row) { return row.added; }, Shown::not_in_text},
                          {"changed", [](Row row) { return row.changed; }, Shown::not_in_text},
                          {"removed", [](Row row) { return row.removed; }, Shown::not_in_text},
                          {"documents", [](Row row) { return row.documents; }, Shown::not_in_text}},
                         commits);
}

void print_versions(const Listing& listing, const std::vector<VersionInfo>& versions) {
  using Row = const VersionInfo&;
  print_rows<VersionInfo>(
      listing,
      {{"version", [](Row row) { return row.number; }},
       {"commit", [](Row row) { return row.commit.number; }},
       {"time", [](Row row) { return iso_time(row.commit.time); }},
       {"changes", [](Row row) { return changes_of(row); }},
       {"tags", [](Row row) { return row.commit.tags; }},
       {"message", [](Row row) { return row.commit.message; }},
       {"bytes", [](Row row) { return row.bytes; }, Shown::not_in_text},
       {"bytes_added", [](Row row) { return row.bytes_added; }, Shown::not_in_text},
       {"bytes_removed", [](Row row) { return row.bytes_removed; }, Shown::not_in_text},
       {"removed_in", [](Row row) { return row.removed_in ? Cell(*row.removed_in) : Cell(); },
        Shown::not_in_text},
       {"whole", [](Row row) { return row.whole; }, Shown::on_request}},
      versions);
}

void run_log(CommandLine& line) {
  IndexArguments index;
  Listing listing;
  std::string document;
  index.declare(line);
  declare_document(line, document, CommandLine::Times::at_most_once);
  listing.declare(line);
  line.parse();
  if (document.empty() && !index.with.empty())
    usage_error("each index numbers its own commits; list them one index at a time");

  const Snapshot snapshot = index.open();
  if (document.empty()) return print_commits(listing, snapshot.log());
  print_versions(listing, snapshot.versions(document));
}

const Command kLog(Group::reading, "log", "List the commits, or the versions of a document, oldest first",
                   "xylem log plays.xylem\n"
                   "xylem log plays.xylem lighthouse.xml --format jsonl",
                   run_log);

}  // namespace
}  // namespace xylem::tools
