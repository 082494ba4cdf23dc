// xylem-serve. A request comes in through http.h, is routed by site.h, and is answered by one of routes.h
// from the snapshot that live_index.h gives. The page, in page/, is built in and uses only those routes.
#include <fmt/core.h>
#include <malloc.h>

#include <thread>

#include "formats/output/escape.h"
#include "tools/common/console.h"
#include "tools/serve/arguments.h"
#include "tools/serve/http.h"

namespace xylem::tools::serve {
namespace {

void run(std::vector<std::string> words) {
  CommandLine line("xylem-serve", kSummary, "xylem serve plays.xylem  # runs this program", std::move(words));
  Arguments given;
  given.parse(line);
  // Threads far outnumber cores, and each arena would keep the most that it ever held.
  mallopt(M_ARENA_MAX, static_cast<int>(std::thread::hardware_concurrency()));

  Site site(given);
  serve_http(site, given.host, given.port, [&](const std::string& address) {
    print(fmt::format("Serving {} at {}\n", formats::terminal_safe(given.index), address));
    flush_output();
    if (errors_are_terminal()) note("Press Ctrl-C to stop.");
  });
}

}  // namespace
}  // namespace xylem::tools::serve

int main(int argc, char** argv) {
  return xylem::tools::run_program([&] { xylem::tools::serve::run({argv + 1, argv + argc}); });
}
