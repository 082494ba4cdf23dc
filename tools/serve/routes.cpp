#include "tools/serve/routes.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "formats/output/escape.h"

namespace xylem::tools::serve {
namespace {

/// All changes are held in memory before a page is cut from them.
constexpr uint64_t kMostChangedMegabytes = 64;
constexpr uint64_t kMostFileMegabytes = 64;

/// The questions whose whole answer can be had as a file.
constexpr std::array<std::string_view, 5> kTables = {"query", "search", "kwic", "words", "blame"};

Object answer_of(const Call& call, const Question& question) {
  Rows rows = call.snapshot.ask(question);
  const Objects objects = objects_of(rows);
  return {{"total", rows.total()},
          {"hints", rows.hints()},
          {"warnings", rows.warnings()},
          {"rows", objects.cell()}};
}

void write_csv(Rows& rows, const Output& output) {
  constexpr auto kCsv = formats::RowFormat::csv;
  std::vector<std::string> names;
  for (const FieldInfo& field : rows.fields()) names.push_back(field.name);
  std::vector<OutputCell> cells(names.size());
  formats::RowWriter writer(output, kCsv, std::move(names), false);
  while (rows.next()) {
    for (size_t i = 0; i < cells.size(); ++i)
      cells[i] = printable(rows.cells()[i], rows.fields()[i].type, kCsv);
    writer.write(cells);
  }
  writer.finish();
}

/// It is made whole before any of it is sent, so that a limit gives a refusal and never half a table.
Download csv_of(const Call& call, std::string_view name) {
  Rows rows = call.snapshot.ask(call.question(name));
  const auto file = std::make_shared<std::string>();
  const auto append = [&](std::string_view part) {
    if (file->append(part).size() <= kMostFileMegabytes << 20) return;
    throw Error(ErrorCode::limit, fmt::format("the file would be over {} MB; use `xylem {} --format csv`",
                                              kMostFileMegabytes, name));
  };
  write_csv(rows, append);
  return {std::string(name) + ".csv", file->size(),
          [file](uint64_t offset, uint64_t bytes) { return file->substr(offset, bytes); }};
}

Object columns(const Call& call) {
  Object answer = answer_of(call, call.question("columns"));
  answer.push_back({"index", formats::escape_name(call.index_name)});
  return answer;
}

/// No less than the size of the differences between two versions.
uint64_t bytes_changed(const std::vector<VersionInfo>& versions, uint64_t older, uint64_t newer) {
  uint64_t on_the_way = 0;
  uint64_t of_both = 0;
  for (const VersionInfo& version : versions) {
    if (version.number > older && version.number <= newer)
      on_the_way += version.bytes_added + version.bytes_removed;
    if (version.number == older || version.number == newer) of_both += version.bytes;
  }
  return std::min(on_the_way, of_both);
}

Object diff(const Call& call) {
  const std::vector<VersionInfo> versions = call.snapshot.versions(call.document_name());
  const uint64_t to =
      call.parameters.has("to") || versions.empty() ? call.parameters.number("to") : versions.back().number;
  const uint64_t from =
      call.parameters.has("from") ? call.parameters.number("from") : std::max<uint64_t>(to, 2) - 1;
  if (bytes_changed(versions, std::min(from, to), std::max(from, to)) > kMostChangedMegabytes << 20) {
    throw Error(ErrorCode::limit, fmt::format("over {} MB changed between these versions; use `xylem diff`",
                                              kMostChangedMegabytes));
  }
  return answer_of(call, call.question("diff"));
}

Object paths(const Call& call) {
  Question question = call.question("paths");
  if (!call.parameters.has("attributes")) question.set("attributes");
  return answer_of(call, question);
}

/// It has no total, for which every word of the index would have to be counted.
Object words(const Call& call) {
  Rows rows = call.snapshot.ask(call.question("words"));
  const Objects objects = objects_of(rows);
  return {{"hints", rows.hints()}, {"rows", objects.cell()}};
}

Route route_of(const QuestionInfo& question) {
  const std::string_view name = question.name;
  Route route{"/api/" + std::string(name == "ls" ? "documents" : name), parameters_of(question),
              [name](const Call& call) { return answer_of(call, call.question(name)); }};
  if (name == "columns") route.work = columns;
  if (name == "diff") route.work = diff;
  if (name == "words") route.work = words;
  if (name == "paths") route.work = paths;
  if (name == "children") route.work = children;
  if (name == "content") route.work = content;
  if (std::ranges::find(kTables, name) == kTables.end()) return route;
  route.parameters += ", format";
  route.work = [name, as_json = route.work](const Call& call) {
    return call.wants_csv() ? csv_of(call, name) : as_json(call);
  };
  return route;
}

}  // namespace

const std::vector<Route>& routes() {
  static const std::vector<Route> all = [] {
    std::vector<Route> made = {{"/api/get", "doc, version, label, attachment, at", get}};
    for (const QuestionInfo& question : questions()) {
      // An index's configuration names folders of the machine that made it.
      if (question.name != "stats") made.push_back(route_of(question));
    }
    return made;
  }();
  return all;
}

}  // namespace xylem::tools::serve
