// The server is a second program, so that the libraries behind HTTP are not loaded for every query.
#include <fmt/core.h>
#include <sys/auxv.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>

#include "tools/serve/arguments.h"
#include "tools/xylem/command.h"
#include "xylem/error.h"

namespace xylem::tools {
namespace {

namespace fs = std::filesystem;

fs::path find_server() {
  // The path that this program was started by. A bare root has no /proc to ask.
  const auto* started =
      reinterpret_cast<const char*>(getauxval(AT_EXECFN));  // NOLINT(performance-no-int-to-ptr)
  const fs::path beside = fs::canonical(started).parent_path();
  const fs::path installed = beside.parent_path() / "libexec/xylem";
  for (const fs::path& folder : {beside, installed}) {
    if (fs::exists(folder / "xylem-serve")) return folder / "xylem-serve";
  }
  throw Error(ErrorCode::io, fmt::format("the program xylem-serve is in neither {} nor {}; build the target "
                                         "xylem-serve, and keep it beside xylem",
                                         beside.native(), installed.native()));
}

void run_serve(CommandLine& line) {
  serve::Arguments given;
  given.parse(line);
  std::string server = find_server();
  std::vector<char*> words{server.data()};
  for (std::string& word : given.words) words.push_back(word.data());
  words.push_back(nullptr);
  execv(server.c_str(), words.data());
  throw Error(ErrorCode::io, fmt::format("cannot start {}: {}", server, std::strerror(errno)));
}

const Command kServe(Group::reading, "serve", serve::kSummary,
                     "xylem serve plays.xylem\nxylem serve plays.xylem --port 9000 --at first-edition",
                     run_serve);

}  // namespace
}  // namespace xylem::tools
