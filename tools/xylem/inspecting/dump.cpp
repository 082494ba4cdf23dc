#include <fmt/core.h>

#include "formats/output/escape.h"
#include "reader/api/access.h"
#include "tools/common/listing.h"
#include "tools/common/reading.h"
#include "tools/xylem/command.h"

namespace xylem::tools {
namespace {

using namespace indexfmt;

struct Part {
  std::string file;
  std::string_view kind;
  std::string name;
  OutputCell offset;
  uint64_t bytes = 0;
  std::string detail;
};

bool is_tree(std::string_view name) {
  return name == section::kCatalog || name == section::of(Dictionary::words) ||
         name == section::of(Dictionary::values) || name == section::of(Dictionary::structure);
}

void print_keys(RowPrinter<Part>& printer, const reader::SegmentFile& file, std::string_view tree) {
  BTreeCursor keys(file.segment().section(tree));
  for (keys.seek(""); keys.valid(); keys.next()) {
    const std::string detail =
        tree == section::kCatalog ? "" : counted(Entry(keys).postings().count, "position");
    printer.print({segment_file_name(file.info().file),
                   "key",
                   std::string(keys.key()),
                   {},
                   keys.value().size(),
                   detail});
  }
}

/// A row for each leaf, named by its first key.
void print_leaves(RowPrinter<Part>& printer, const std::string& file, const Region& tree) {
  BTreeCursor keys(tree);
  for (keys.seek(""); keys.valid() && keys.leaf_page();) {
    const uint64_t page = *keys.leaf_page();
    Part leaf{file, "page", std::string(keys.key()), tree.file_offset() + page * kPageSize, kPageSize};
    uint64_t count = 0;
    for (; keys.valid() && keys.leaf_page() == page; keys.next()) ++count;
    leaf.detail = counted(count, "key");
    printer.print(leaf);
  }
}

void print_segment(RowPrinter<Part>& printer, const reader::SegmentFile& file, bool pages) {
  const std::string name = segment_file_name(file.info().file);
  const Coverage& coverage = file.coverage();
  printer.print({name, "segment", "", 0, file.info().size,
                 fmt::format("commits {} to {}, {}, {}, {}", coverage.first_commit, coverage.last_commit,
                             counted(coverage.end.documents - coverage.begin.documents, "new document"),
                             counted(coverage.tape().size.tokens(), "token"),
                             counted(coverage.tape().size[Lane::words], "word"))});
  for (const auto& [section_name, region] : file.segment().sections()) {
    std::string detail = counted(divide_up(region.size(), kPageSize), "page");
    if (is_tree(section_name)) {
      BTreeCursor keys(region);
      keys.seek("");
      detail += fmt::format(", a tree of height {}", keys.height());
    }
    printer.print({name, "section", std::string(section_name), region.file_offset(), region.size(), detail});
    if (pages && is_tree(section_name)) print_leaves(printer, name, region);
  }
}

void run_dump(CommandLine& line) {
  IndexArguments index;
  Listing listing;
  bool pages = false;
  std::string tree;
  index.declare(line);
  line.flag("--pages", pages, "List the leaves of the trees too");
  line.option("--keys", "TREE", tree, "List the keys of words, values, structure or catalog instead");
  listing.declare(line);
  line.parse();
  if (!tree.empty() && !is_tree(tree)) usage_error("--keys takes words, values, structure or catalog");

  const Snapshot snapshot = index.open();
  using Row = const Part&;
  RowPrinter<Part> printer(listing, {{"file", [](Row row) { return row.file; }},
                                     {"kind", [](Row row) { return row.kind; }},
                                     {"name", [](Row row) { return formats::escape_name(row.name); }},
                                     {"offset", [](Row row) { return row.offset; }},
                                     {"bytes", [](Row row) { return row.bytes; }},
                                     {"detail", [](Row row) { return row.detail; }}});
  for (const auto& corpus : reader::Access::corpora(snapshot)) {
    for (const auto& file : corpus->store().files()) {
      if (tree.empty()) {
        print_segment(printer, *file, pages);
      } else {
        print_keys(printer, *file, tree);
      }
    }
  }
  printer.finish();
}

const Command kDump(Group::reading, "dump", "Show the files, sections and tree pages, for debugging",
                    "xylem dump plays.xylem\n"
                    "xylem dump plays.xylem --pages\n"
                    "xylem dump plays.xylem --keys words",
                    run_dump);

}  // namespace
}  // namespace xylem::tools
