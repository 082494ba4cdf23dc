// The command line of `xylem serve`, which checks it, and of `xylem-serve`, which does the work.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tools/common/command_line.h"

namespace xylem::tools::serve {

inline constexpr const char* kSummary = "Serve a read-only search page, and JSON, over HTTP";

struct Arguments {
  void parse(CommandLine& line) {
    line.argument("INDEX", index, "An index folder, or a packed file");
    option(line, "--port", "N", "8080 by default, or a free one if that is taken; 0 for any",
           [this](const std::string& word) {
             const uint64_t number = parse_count(word, "--port");
             if (number > UINT16_MAX) usage_error("--port takes a number up to 65535");
             port = static_cast<int>(number);
           });
    option(line, "--host", "ADDRESS", "Where to listen; 127.0.0.1, which is this machine only, by default",
           [this](const std::string& word) { host = word; });
    option(line, "--allow-host", "NAME", "A further name under which the site may be asked for; repeatable",
           [this](const std::string& word) { host_names.push_back(word); });
    option(line, "--at", "COMMIT", "Serve the index as of a commit's number or a tag, and nothing later",
           [this](const std::string& word) { at = word; });
    option(line, "--time-limit", "SECONDS", "Cancel a request after this long; 10 by default",
           [this](const std::string& word) {
             seconds = parse_real(word, "--time-limit");
             if (seconds <= 0) usage_error("--time-limit takes a number of seconds above 0");
           });
    line.parse();
    words.insert(words.end(), {"--", index});
  }

  std::string index;
  std::optional<int> port;
  std::string host = "127.0.0.1";
  std::vector<std::string> host_names;
  std::string at;
  double seconds = 10;

  /// A command line that gives these values again.
  std::vector<std::string> words;

 private:
  void option(CommandLine& line, const std::string& name, const std::string& value_name,
              const std::string& help, const CommandLine::Handler& take) {
    line.option(name, value_name, help, [this, name, take](const std::string& word) {
      if (word.empty()) usage_error(name + " needs a value");
      take(word);
      words.insert(words.end(), {name, word});
    });
  }
};

}  // namespace xylem::tools::serve
