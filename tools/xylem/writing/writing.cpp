#include "tools/xylem/writing/writing.h"

#include <fcntl.h>
#include <malloc.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <csignal>

#include "formats/output/descriptor.h"
#include "pipeline/io/file_system.h"
#include "tools/common/console.h"

namespace xylem::tools {
namespace {

constexpr unsigned kMostThreads = 256;
constexpr unsigned kSecondsToStop = 3;

std::atomic<bool> interrupted = false;

/// The work stops at its next check and clears up. If it is stuck on a pipe, the alarm ends it, which is as
/// safe.
extern "C" void on_interrupt(int number) {
  interrupted = true;
  std::signal(number, SIG_DFL);
  alarm(kSecondsToStop);
}

extern "C" void on_alarm(int) { _exit(1); }

}  // namespace

void declare_writer_options(CommandLine& line, WriterOptions& options) {
  line.option("--threads", "N", "Threads to work with; one for each core by default",
              [&options](const std::string& word) {
                const uint64_t threads = parse_count(word, "--threads");
                if (threads == 0 || threads > kMostThreads)
                  usage_error("--threads takes a number from 1 to 256");
                options.threads = static_cast<unsigned>(threads);
              });
  line.size_option("--memory", options.memory, "The memory to work in; 1G by default, at least 32M");
  line.flag("--wait", options.wait, "If another writer has the index, wait for it");
  options.warn = [](const std::string& message) { warn(message); };
  options.cancelled = [] { return interrupted.load(); };
  std::signal(SIGALRM, on_alarm);
  for (const int number : {SIGINT, SIGTERM}) {
    // A shell starts background jobs with SIGINT ignored, and means it.
    if (std::signal(number, on_interrupt) == SIG_IGN) std::signal(number, SIG_IGN);
  }
}

void keep_freed_memory(const WriterOptions& options) {
  // Each parser's heap may keep this much.
  const auto bytes = static_cast<int>(std::min<uint64_t>(options.memory / 32, uint64_t{32} << 20));
  mallopt(M_MMAP_THRESHOLD, bytes / 2);
  mallopt(M_TRIM_THRESHOLD, bytes);
}

void CommitArguments::declare(CommandLine& line) {
  line.option("-m,--message", "MESSAGE", message, "What `xylem log` says of the commit");
  line.option("--date", "DATE", date,
              "The commit's time, as 2004-06-01 or 2004-06-01T09:30:00Z; now by default");
}

Writer CommitArguments::open(const std::string& index, const WriterOptions& options) const {
  Writer writer = Writer::open(index, options);
  writer.set_date(date);
  return writer;
}

void declare_dtd_places(CommandLine& line, std::vector<std::filesystem::path>& folders,
                        std::vector<std::filesystem::path>& catalogs) {
  line.option("--dtd-dir", "DIR", "A folder with DTDs, entities and schema modules; repeatable",
              [&folders](const std::string& word) { folders.emplace_back(word); });
  line.option("--catalog", "FILE", "An XML catalog, such as /etc/xml/catalog; repeatable",
              [&catalogs](const std::string& word) { catalogs.emplace_back(word); });
}

void declare_configuration(CommandLine& line, Configuration& configuration) {
  line.option("--config", "FILE", "A TOML configuration, which the index remembers",
              [&configuration](const std::string& word) { configuration.file = word; });
  line.option("--preset", "NAME", configuration.preset,
              "A built-in configuration; `xylem preset` lists them");
  line.option("--language", "NAME", configuration.language, "The language for stemming and stop words");
  line.option("--policy", "NAME", configuration.policy,
              "full, deltas, checkpoints (the default), latest or latest-checkpoints");
  line.option("--schema", "FILE", "A DTD or an XML Schema that fixes type ids and data types",
              [&configuration](const std::string& word) { configuration.schema = word; });
  declare_dtd_places(line, configuration.dtd_folders, configuration.catalogs);
}

void report_commit(std::optional<uint64_t> commit) {
  if (commit) note("commit " + std::to_string(*commit));
}

void report_written(const std::filesystem::path& path) {
  note(path.native() + " has " + readable_size(size_on_disk(path)));
}

std::string read_input(const std::string& path) {
  const formats::Descriptor file(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC));
  std::string content;
  if (!file.valid() || !formats::read_all(file.get(), content)) pipeline::throw_system_error("read", path);
  return content;
}

uint64_t size_on_disk(const std::filesystem::path& index) {
  if (!std::filesystem::is_directory(index)) return std::filesystem::file_size(index);
  uint64_t total = 0;
  for (const auto& entry : std::filesystem::directory_iterator(index)) {
    std::error_code gone;
    const uint64_t size = entry.file_size(gone);
    if (!gone) total += size;
  }
  return total;
}

}  // namespace xylem::tools
