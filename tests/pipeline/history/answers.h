// All that a snapshot answers, as text that two snapshots of the same documents must have in common.
#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <vector>

#include "xylem/index.h"

namespace xylem::test {

inline std::vector<std::string> names_in(const Snapshot& snapshot) {
  std::vector<std::string> names;
  snapshot.for_each_document([&](std::string_view name) { return !names.emplace_back(name).empty(); });
  return names;
}

inline std::vector<std::string> labels_in(const Snapshot& snapshot, const std::string& document) {
  QueryOptions options;
  options.documents = {document};
  std::vector<std::string> labels;
  for (const Item& item : snapshot.query("//*", options)) labels.push_back(std::get<Node>(item).label());
  return labels;
}

inline std::string answers_of(const Snapshot& snapshot) {
  std::string all;
  for (const std::string& name : names_in(snapshot))
    all += name + ' ' + snapshot.document(name).node().bytes() + '\n';
  for (const char* xpath : {"//node()", "//@*", "//p", "//*[@k = 'oak']/..", "//*[. = 'elm']", "//*[. > 5]",
                            "//s/*[2]/preceding-sibling::*[1]", "//*[. contains text 'oak elm']",
                            "//*[. contains text 'oak.*' using wildcards]", "//comment()"}) {
    all += fmt::format("{} {}\n", xpath, snapshot.query(xpath).count());
    for (const Item& item : snapshot.query(xpath)) {
      const Node& node = std::get<Node>(item);
      all += fmt::format("{} {} {}\n", node.document(), node.path(), node.text());
    }
  }
  SearchOptions options;
  options.limit = 9999;
  options.snippets = false;
  for (const Model model : {Model::bm25, Model::decay}) {
    for (const char* in : {"", "//*"}) {
      options.model = model;
      options.in = in;
      for (const Hit& hit : snapshot.search("oak elm^2 firs^3 7 oakelm elmoak \"elm oak\" fir*", options)) {
        all += fmt::format("{} {} {:.9g}\n", hit.node.document(), hit.node.path(), hit.score);
      }
    }
  }
  std::vector<std::string> paths;
  snapshot.for_each_path([&](const PathInfo& path) {
    return !paths.emplace_back(fmt::format("{} {}\n", path.path, path.count)).empty();
  });
  std::ranges::sort(paths);
  for (const std::string& path : paths) all += path;
  return all;
}

}  // namespace xylem::test
