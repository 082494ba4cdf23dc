// The queries of a batch, as `--queries` reads them from a file.
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace xylem::tools {

struct Topic {
  std::string id;
  std::string words;
  std::string place;  ///< `file:line`; empty if it is not from a batch
};

/// Each line is a query, or an id, a tab and a query. A `*.csv` is read as spreadsheets save it.
std::vector<Topic> read_topics(const std::string& file);

/// Runs `work` for each topic. A syntax error in a batch is given its line.
void for_each_topic(const std::vector<Topic>& topics, const std::function<void(const Topic&)>& work);

}  // namespace xylem::tools
