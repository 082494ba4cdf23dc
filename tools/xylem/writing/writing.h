// The arguments that writing commands share.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "tools/common/command_line.h"
#include "xylem/writer.h"

namespace xylem::tools {

/// --threads, --memory and --wait. The options also print warnings, and stop the work at Ctrl-C.
void declare_writer_options(CommandLine& line, WriterOptions& options);

/// Has the heap keep the buffers that parsing frees. Paging them in anew costs a twentieth of a run.
void keep_freed_memory(const WriterOptions& options);

/// -m and --date.
struct CommitArguments {
  std::string message;
  std::string date;

  void declare(CommandLine& line);

  /// A writer whose commits have the date.
  Writer open(const std::string& index, const WriterOptions& options) const;
};

/// --config, --preset, --language, --policy, --schema, --dtd-dir and --catalog.
void declare_configuration(CommandLine& line, Configuration& configuration);

/// --dtd-dir and --catalog alone.
void declare_dtd_places(CommandLine& line, std::vector<std::filesystem::path>& folders,
                        std::vector<std::filesystem::path>& catalogs);

/// Says which commit was made.
void report_commit(std::optional<uint64_t> commit);

/// Says how large a new index or pack is.
void report_written(const std::filesystem::path& path);

/// All of a file, or of standard input for `-`.
std::string read_input(const std::string& path);

/// Of a packed file, or of the files in an index folder.
uint64_t size_on_disk(const std::filesystem::path& index);

}  // namespace xylem::tools
