#include "tools/serve/routes.h"

#include <fmt/core.h>

#include <algorithm>

namespace xylem::tools::serve {
namespace {

/// All changes are held in memory before a page is cut from them.
constexpr uint64_t kMostChangedMegabytes = 64;

Object answer_of(const Call& call, const Question& question) {
  Rows rows = call.snapshot.ask(question);
  const Objects objects = objects_of(rows);
  return {{"total", rows.total()},
          {"hints", rows.hints()},
          {"warnings", rows.warnings()},
          {"rows", objects.cell()}};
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
  if (name == "diff") route.work = diff;
  if (name == "words") route.work = words;
  if (name == "paths") route.work = paths;
  if (name == "children") route.work = children;
  if (name == "content") route.work = content;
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
