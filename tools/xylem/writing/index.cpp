#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <functional>

#include "formats/output/escape.h"
#include "pipeline/ingest/configuration.h"
#include "pipeline/source/inputs/fragment_source.h"
#include "reader/storage/store.h"
#include "tools/common/console.h"
#include "tools/xylem/command.h"
#include "tools/xylem/writing/index_losses.h"
#include "tools/xylem/writing/next_commands.h"
#include "tools/xylem/writing/writing.h"

namespace xylem::tools {
namespace {

using Clock = std::chrono::steady_clock;

double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

class ProgressBar {
 public:
  ~ProgressBar() { show_status(""); }

  void update(uint64_t done, uint64_t total) {
    constexpr size_t kWidth = 24;
    if (seconds_since(shown_) < 0.1) return;
    shown_ = Clock::now();
    const double rate = static_cast<double>(done) / seconds_since(start_);
    const std::string amounts =
        fmt::format("{}, {}/s", readable_size(done), readable_size(static_cast<uint64_t>(rate)));
    if (total == 0 || done == 0 || done > total) return show_status(amounts);
    const size_t filled = kWidth * done / total;
    const auto left = static_cast<uint64_t>(static_cast<double>(total - done) / rate);
    show_status(fmt::format("[{}{}] {:3}%  {}, {}:{:02} left", std::string(filled, '#'),
                            std::string(kWidth - filled, '.'), 100 * done / total, amounts, left / 60,
                            left % 60));
  }

 private:
  Clock::time_point start_ = Clock::now();
  Clock::time_point shown_ = start_;
};

/// For programs that show progress in their own way.
class ProgressLines {
 public:
  void update(uint64_t done, uint64_t total) {
    if (seconds_since(shown_) < 0.1 && done != total) return;
    shown_ = Clock::now();
    print(fmt::format("{{\"done\":{},\"total\":{}}}\n", done, total));
    flush_output();
  }

 private:
  Clock::time_point shown_;
};

void declare_input_options(CommandLine& line, InputOptions& input) {
  line.option("--name", "NAME", input.name, "The document's name, for a lone file or standard input");
  line.option("--base", "DIR", "Name documents by their paths under this folder",
              [&input](const std::string& word) { input.base = word; });
  line.option("--include", "GLOB", input.include,
              "Take these files of a folder instead of *.xml; repeatable");
  line.option("--encoding", "NAME", input.encoding, "Read files in this encoding, whatever they declare");
  line.flag("--skip-bad", input.skip_bad,
            "Index the rest when a file or record is bad, and list what was left out");
  line.flag("--repair", input.repair,
            "Take forbidden characters, surrogate pairs as two references, and a bare &");
  line.flag("--keep-repeats", input.keep_repeats,
            "Make a version of each record whose key comes again, in several commits");
  line.flag("--strict", input.strict, "Refuse all that XML 1.0 refuses");
  line.flag("--sync", input.sync,
            "Also remove the documents whose files or records are gone from this input");
  line.size_option("--commit-every", input.commit_every,
                   "Commit after so much XML, so that a killed run can go on");
  line.option("--shard", "I/N", "Take the I-th of N consecutive slices of the files",
              [&input](const std::string& word) {
                const size_t slash = std::min(word.find('/'), word.size());
                const uint64_t shard = parse_count(word.substr(0, slash), "--shard");
                const uint64_t shards =
                    slash < word.size() ? parse_count(word.substr(slash + 1), "--shard") : 0;
                if (shard == 0 || shard > shards || shards > UINT32_MAX)
                  usage_error("--shard takes I/N with I from 1 to N, as in 2/8");
                input.shard = static_cast<unsigned>(shard);
                input.shards = static_cast<unsigned>(shards);
              });
  line.option("--limit-depth", "N", input.limits.depth, "The deepest nesting of elements; 10000 by default");
  line.size_option("--limit-name", input.limits.name_bytes, "The longest name; 64K by default");
  line.size_option("--limit-node", input.limits.node_bytes,
                   "The largest tag, text or comment; 256M by default");
  line.size_option("--limit-record", input.limits.record_bytes, "The largest record; 256M by default");
  line.option("--limit-entities", "N", input.limits.entity_expansion,
              "How many times entities may multiply a file; 100 by default");
  line.option("--limit-archive", "N", input.limits.archive_expansion,
              "How many times an archive may expand; 10000 by default");
  line.size_option("--limit-dictionary", input.limits.dictionary_bytes,
                   "The largest dictionary of xz, zip and 7z; 1G by default");
}

std::string documents_summary(const InputReport& report) {
  std::string text = fmt::format("{} added", counted(report.added, "document"));
  const auto mention = [&](uint64_t count, std::string_view what) {
    if (count > 0) text += fmt::format(", {} {}", with_commas(count), what);
  };
  mention(report.changed, "changed");
  mention(report.unchanged, "unchanged");
  mention(report.removed, "removed");
  mention(report.done_before, "done by the interrupted run");
  mention(report.skipped.size(), "skipped as bad");
  return text;
}

void print_summary(const InputReport& report, const std::string& index, std::optional<uint64_t> commit,
                   double seconds, bool keeps_repeats) {
  for (const std::string& error : report.skipped) note("xylem: skipped " + error);
  note(fmt::format("{}; {}", documents_summary(report),
                   commit ? fmt::format("commit {}", *commit) : "nothing more to commit"));
  note(fmt::format("{} in {} of XML; the index has {}; {:.2f} s", counted(report.elements, "element"),
                   readable_size(report.bytes), readable_size(size_on_disk(index)), seconds));
  if (report.files_passed_over > 0) {
    note(fmt::format("{} passed over; --include GLOB takes other files",
                     counted(report.files_passed_over, "file")));
  }
  if (report.repeated_keys > 0) {
    note(fmt::format(
        "{} came again under an earlier one's key{}", counted(report.repeated_keys, "record"),
        keeps_repeats ? ", and made versions" : "; the later won. --keep-repeats keeps each as a version"));
  }
  if (report.repairs > 0)
    note(fmt::format("{} made; the stored bytes are the original ones", counted(report.repairs, "repair")));
  if (report.bytes_outside_records > 0) {
    note(fmt::format("{} outside the records not stored", readable_size(report.bytes_outside_records)));
  }
  if (report.mistyped_values > 0) {
    note(fmt::format("{} not of the declared type, and kept as text",
                     counted(report.mistyped_values, "value")));
  }
}

/// A preset may cut files into records, which only a run on the files can do.
void suggest_preset(const std::string& preset, std::filesystem::path index,
                    const std::vector<std::string>& inputs) {
  constexpr size_t kInputsShown = 5;
  if (!index.has_filename()) index = index.parent_path();
  index.replace_filename(preset + '-' + index.filename().native());
  std::string words = as_shell_word(index);
  for (size_t i = 0; i < std::min(inputs.size(), kInputsShown); ++i) words += ' ' + as_shell_word(inputs[i]);
  note(
      fmt::format("This looks like input for --preset {0}. To use it, make a new index: `xylem index {1}{2} "
                  "--preset {0}`",
                  preset, words, inputs.size() > kInputsShown ? " ..." : ""));
}

void print_input_files(const std::string& index, const std::vector<std::string>& inputs,
                       const Configuration& configuration, InputOptions input) {
  const indexfmt::Manifest manifest = reader::read_folder_manifest(index).value_or(indexfmt::Manifest());
  const formats::Config config =
      pipeline::stored_config(pipeline::configure(manifest.settings, configuration));
  if (input.include.empty() && config.include) input.include = *config.include;
  const pipeline::InputList list = pipeline::list_inputs({{inputs.begin(), inputs.end()},
                                                          input.name,
                                                          input.base,
                                                          input.include,
                                                          index,
                                                          input.shard,
                                                          input.shards,
                                                          !config.key.value_or("").empty()});
  for (const pipeline::InputFile& file : list.files) print(formats::escape_name(file.path.native()) + '\n');
}

/// The line to add to the error of a run that has committed a part of its input.
std::string what_is_kept(const std::string& index) {
  const std::optional<indexfmt::Manifest> manifest = reader::read_folder_manifest(index);
  if (!manifest || manifest->unfinished_run.empty()) return "";
  return fmt::format("\nThe index keeps all up to commit {}; give the command again to go on",
                     manifest->head);
}

uint64_t newest_commit(const std::string& index) {
  const std::optional<indexfmt::Manifest> manifest = reader::read_folder_manifest(index);
  return manifest ? manifest->head : 0;
}

void run_index(CommandLine& line) {
  const Clock::time_point start = Clock::now();
  std::string index;
  std::vector<std::string> inputs;
  Configuration configuration;
  InputOptions input;
  WriterOptions options;
  bool quiet = false;
  bool dry_run = false;
  bool prints_progress = false;
  line.argument("INDEX", index, "The index to create or add to");
  line.argument("INPUT", inputs, "Files, folders, archives, or - for standard input");
  line.option("--record", "NAME", configuration.record, "Make each such element a document; repeatable");
  line.option("--key", "PATH", configuration.key, "What names a record: a child's path, or @attribute");
  line.flag("--archive-names", configuration.archive_names,
            "Name members archive/member; the index remembers it");
  declare_configuration(line, configuration);
  declare_input_options(line, input);
  declare_writer_options(line, options);
  CommitArguments about;
  about.declare(line);
  line.flag("-q,--quiet", quiet, "Print no progress, no summary and no warning of a missing DTD");
  line.flag("--progress", prints_progress,
            "Print the bytes read and their total as JSON lines, for programs");
  line.flag("--dry-run", dry_run, "Only list the files that would be read, and what --sync would remove");
  line.parse();
  keep_freed_memory(options);
  input.message = about.message;
  input.dtd_folders = configuration.dtd_folders;
  input.catalogs = configuration.catalogs;
  input.warn_of_missing_dtd = !quiet;
  if (dry_run) {
    print_input_files(index, inputs, configuration, input);
    if (input.sync) print_planned_losses(index, inputs, configuration, input, options);
    return;
  }

  InputReport report;
  std::optional<uint64_t> commit;
  {
    ProgressBar bar;
    if (prints_progress) {
      input.progress = std::bind_front(&ProgressLines::update, ProgressLines());
    } else if (!quiet && errors_are_terminal()) {
      input.progress = std::bind_front(&ProgressBar::update, &bar);
    }
    Writer writer = Writer::create_or_open(index, configuration, options);
    writer.set_date(about.date);
    const uint64_t head_before = newest_commit(index);
    try {
      report = writer.add_files({inputs.begin(), inputs.end()}, input);
      if (input.shards == 1) require_some_document(report);
      commit = writer.commit(input.message);
      // The run may have committed all of it along the way.
      if (const uint64_t head = newest_commit(index); head > head_before) commit = head;
    } catch (const Error& error) {
      throw Error(error.code(), error.what() + (input.commit_every != 0 ? what_is_kept(index) : ""));
    }
  }
  if (!quiet || !report.replaced_edits.empty()) print_losses(report);
  if (!quiet || !report.skipped.empty())
    print_summary(report, index, commit, seconds_since(start), input.keep_repeats);
  if (!quiet && !report.suggested_preset.empty()) suggest_preset(report.suggested_preset, index, inputs);
  if (!quiet && commit && errors_are_terminal()) suggest_next_commands(index);
}

const Command kIndex(Group::writing, "index", "Create an index, or add documents and new versions to it",
                     "xylem index plays.xylem plays/\n"
                     "xylem index wiki.xylem enwiki-pages-articles.xml.bz2 --preset mediawiki",
                     run_index);

}  // namespace
}  // namespace xylem::tools
