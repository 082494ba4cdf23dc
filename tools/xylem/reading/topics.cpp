#include "tools/xylem/reading/topics.h"

#include <fmt/core.h>

#include <algorithm>

#include "formats/text/encoding.h"
#include "tools/xylem/writing/writing.h"

namespace xylem::tools {

std::vector<Topic> read_topics(const std::string& file) {
  const std::string text = formats::decode_file(read_input(file), file);
  std::vector<Topic> topics;
  for (size_t begin = 0, number = 1; begin < text.size(); ++number) {
    const size_t end = std::min(text.find_first_of("\r\n", begin), text.size());
    const std::string line = text.substr(begin, end - begin);
    begin = end + (text.compare(end, 2, "\r\n") == 0 ? 2 : 1);
    if (trimmed(line).empty()) continue;
    const size_t tab = line.find('\t');
    const std::string_view id = trimmed(std::string_view(line).substr(0, tab == std::string::npos ? 0 : tab));
    topics.push_back({id.empty() ? std::to_string(number) : std::string(id), line.substr(tab + 1),
                      fmt::format("{}:{}", file, number)});
  }
  return topics;
}

void for_each_topic(const std::vector<Topic>& topics, const std::function<void(const Topic&)>& work) {
  for (const Topic& topic : topics) {
    try {
      work(topic);
    } catch (const Error& error) {
      if (topic.place.empty() || error.code() != ErrorCode::syntax) throw;
      throw Error(error.code(), topic.place + ": " + error.what());
    }
  }
}

}  // namespace xylem::tools
