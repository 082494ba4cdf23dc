#include "pipeline/ingest/input_run.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <set>

#include "indexfmt/codec/hash.h"
#include "pipeline/ingest/configuration.h"
#include "pipeline/ingest/ingest.h"
#include "pipeline/ingest/member_names.h"
#include "pipeline/source/inputs/fragment_source.h"

namespace xylem::pipeline {

using namespace indexfmt;

namespace {

/// Token sizes are 32-bit, and so are word positions within a segment being built.
constexpr uint64_t kMostNodeBytes = uint64_t{1} << 30;

/// How far a run has got: whole files, and then documents and deletions of the next.
struct Progress {
  uint64_t input_hash = 0;
  uint64_t files = 0;
  uint64_t parts = 0;
  uint64_t documents = 0;

  std::string encode() const {
    std::string out;
    for (const uint64_t number : {input_hash, files, parts, documents}) put_varint(out, number);
    return out;
  }

  /// The stored progress if it is of the same input, and else none.
  static Progress resume(std::string_view stored, uint64_t input_hash) {
    ByteReader in(stored, "the manifest");
    if (in.done() || in.varint() != input_hash) return {input_hash};
    return {input_hash, in.varint(), in.varint(), in.varint()};
  }
};

/// Nothing if the input cannot be told again, as with a pipe.
std::optional<uint64_t> hash_of(const InputList& inputs, const Settings& settings,
                                const InputOptions& options) {
  uint64_t sum = hash(fmt::format("{} {} {}{}{}", settings.configuration, options.encoding, options.skip_bad,
                                  options.repair ? " repair" : "", options.keep_repeats ? " repeats" : ""));
  for (const InputFile& file : inputs.files) {
    std::error_code error;
    if (file.path == "-" || !std::filesystem::is_regular_file(file.path, error)) return std::nullopt;
    const auto time = std::filesystem::last_write_time(file.path, error).time_since_epoch().count();
    sum = hash(fmt::format("{} {} {}", file.name, file.size, time), sum);
  }
  return sum;
}

SourceOptions source_options(const Workspace& workspace, const formats::Config& config,
                             const InputOptions& options) {
  SourceOptions source{config.record.value_or(formats::Config::List()), config.key.value_or(""),
                       config.name.value_or(""), config.deletion.value_or(""), options.include};
  if (source.include.empty() && config.include) source.include = *config.include;
  source.key_version = config.key_version.value_or("");
  source.encoding = options.encoding;
  source.dtd_folders = options.dtd_folders;
  source.catalogs = options.catalogs;
  source.strict = options.strict;
  source.repair = options.repair;
  source.archive_names = config.archive_names.value_or(false);
  source.warns_of_missing_dtd = options.warn_of_missing_dtd && config.needs_dtd.value_or(true);
  source.spool_folder = workspace.folder().path();
  source.skip_bad = options.skip_bad;
  const auto raise = [](uint64_t& limit, uint64_t wanted) { limit = wanted != 0 ? wanted : limit; };
  raise(source.limits.depth, options.limits.depth);
  raise(source.limits.name_bytes, options.limits.name_bytes);
  raise(source.limits.node_bytes, options.limits.node_bytes);
  raise(source.limits.record_bytes, options.limits.record_bytes);
  raise(source.limits.entity_expansion, options.limits.entity_expansion);
  raise(source.limits.archive_expansion, options.limits.archive_expansion);
  raise(source.limits.dictionary_bytes, options.limits.dictionary_bytes);
  if (source.limits.node_bytes > kMostNodeBytes)
    throw Error(ErrorCode::usage, "--limit-node can be at most 1G");
  // Each parser has a part or two in hand beyond what waits in the queue.
  const uint64_t affordable = std::max<uint64_t>(1, workspace.resources().options.memory / (16 * kPartBytes));
  source.threads = static_cast<unsigned>(std::min<uint64_t>(workspace.resources().threads, affordable));
  // Parsing far ahead would only page in memory and push the batches out of the caches.
  source.buffer_bytes =
      std::min<uint64_t>(workspace.resources().budget.parsed, uint64_t{3} * kPartBytes * source.threads);
  source.warn = workspace.resources().options.warn;
  return source;
}

void complete_report(const SourceReport& source, const formats::Config& config, InputReport& report) {
  report.skipped = source.skipped;
  report.files_passed_over += source.members_passed_over;
  report.bytes_outside_records = source.bytes_outside_records;
  report.repairs = source.repairs;
  if (config == formats::Config{.archive_names = config.archive_names}) {
    report.suggested_preset = formats::suggest_preset(source.root_name, source.root_namespace).value_or("");
  }
}

/// `file#3` as (`file`, 3); any other name with 0.
std::pair<std::string, uint64_t> split_number(const std::string& name) {
  const size_t mark = name.rfind('#');
  uint64_t number = 0;
  if (mark == std::string::npos ||
      *std::from_chars(&name[mark + 1], name.data() + name.size(), number).ptr != '\0' || number == 0) {
    return {name, 0};
  }
  return {name.substr(0, mark), number};
}

/// Removes the documents that the run has not met, but for those whose file is there and was only passed
/// over.
void remove_what_is_gone(Ingest& ingest, const std::vector<std::filesystem::path>& inputs,
                         const InputOptions& options, const std::set<std::string, std::less<>>& file_names) {
  const std::vector<std::filesystem::path> folders =
      options.base.empty() ? inputs : std::vector{options.base};
  ingest.remove_unseen([&](const std::string& name, bool is_record) {
    const std::string file = split_number(name).first;
    if (is_record || file_names.contains(file)) return false;
    return std::ranges::any_of(folders, [&](const std::filesystem::path& folder) {
      return std::ranges::any_of(std::array{"", ".gz", ".bz2", ".xz", ".zst"}, [&](const char* suffix) {
        std::error_code ignored;
        return std::filesystem::exists(folder / (file + suffix), ignored);
      });
    });
  });
}

/// A file's documents without keys are `file`, or `file#1` to `file#n`. When it is indexed again, this
/// removes those of them that it no longer has.
class StaleNumbers {
 public:
  StaleNumbers(Workspace& workspace, Ingest& ingest, bool enabled)
      : workspace_(workspace), ingest_(ingest), enabled_(enabled && workspace.record().documents > 0) {}

  /// Call it after each part.
  void note(const Part& part) {
    if (!enabled_ || part.kind != Part::Kind::last || part.is_record) return;
    auto next = split_number(part.name);
    if (next.first != last_.first) finish();
    last_ = std::move(next);
  }

  void finish() {
    auto [file, number] = std::exchange(last_, {});
    if (file.empty()) return;
    if (number > 0) remove(file);
    while (remove(fmt::format("{}#{}", file, number + 1))) ++number;
  }

 private:
  /// False if no document has had the name.
  bool remove(const std::string& name) {
    const std::shared_ptr<Corpus> corpus = workspace_.corpus();
    const std::optional<DocumentId> id = corpus->catalog().find(name);
    if (id && !corpus->catalog().row(*id).is_record) ingest_.take({Part::Kind::deletion, false, name});
    return id.has_value();
  }

  Workspace& workspace_;
  Ingest& ingest_;
  bool enabled_;
  std::pair<std::string, uint64_t> last_;
};

}  // namespace

InputOutcome add_files(Workspace& workspace, const std::vector<std::filesystem::path>& inputs,
                       const InputOptions& options, const std::function<void()>& commit) {
  if (options.sync && options.shards > 1)
    throw Error(ErrorCode::usage, "--sync needs all of the input, so it cannot go with --shard");
  const formats::Config config = stored_config(workspace.settings());
  SourceOptions parsing = source_options(workspace, config, options);
  InputList list =
      list_inputs({inputs, options.name, options.base, parsing.include, workspace.folder().path(),
                   options.shard, options.shards, !parsing.key.empty()});
  InputOutcome outcome;
  InputReport& report = outcome.report;
  report.files_passed_over = list.passed_over;

  std::string& unfinished = workspace.manifest().unfinished_run;
  const bool may_resume = options.commit_every != 0 || !unfinished.empty();
  const std::optional<uint64_t> input_hash =
      may_resume ? hash_of(list, workspace.settings(), options) : std::nullopt;
  const Progress before = Progress::resume(input_hash ? unfinished : "", input_hash.value_or(0));
  report.done_before = before.documents;
  std::set<std::string, std::less<>> file_names;
  // `sync` has to meet every document, so it reads the files that are done again.
  const size_t first_file = options.sync ? 0 : std::min<size_t>(before.files, list.files.size());
  list.files.erase(list.files.begin(), list.files.begin() + static_cast<std::ptrdiff_t>(first_file));
  uint64_t total_bytes = 0;
  for (const InputFile& file : list.files) {
    total_bytes += file.size;
    if (options.sync) file_names.insert(file.name);
  }

  Ingest ingest(workspace, options.skip_bad, report);
  if (options.keep_repeats) ingest.keep_repeats(commit);
  MemberWatch members(workspace, inputs, options);
  FragmentSource source(std::move(list), std::move(parsing));
  // What is skipped as bad is not gone.
  StaleNumbers stale(workspace, ingest, !options.skip_bad);
  Progress now{before.input_hash, first_file, 0, before.documents};
  uint64_t bytes_read = 0;
  uint64_t committed_bytes = 0;
  while (const std::optional<FragmentBatch> batch = source.next()) {
    members.note(*batch);
    ingest.begin_batch(*batch);
    for (const Part& part : batch->parts) {
      const bool is_done = std::pair(now.files, now.parts) < std::pair(before.files, before.parts);
      is_done ? ingest.skip(part) : ingest.take(part);
      if (part.kind == Part::Kind::more) continue;
      stale.note(part);
      ++now.parts;
      now.documents += static_cast<uint64_t>(!is_done && part.kind == Part::Kind::last);
      if (options.commit_every == 0 || report.bytes - committed_bytes < options.commit_every) continue;
      committed_bytes = report.bytes;
      ingest.drain();
      unfinished = now.encode();
      if (ingest.take_changed()) commit();
    }
    if (batch->ends_file) now = {now.input_hash, now.files + 1, 0, now.documents};
    if (options.progress) options.progress(bytes_read += batch->bytes_read, total_bytes);
    workspace.resources().poll();
  }
  stale.finish();
  ingest.drain();
  complete_report(source.report(), config, report);
  if (options.sync && report.skipped.empty() && now.documents > 0) {
    remove_what_is_gone(ingest, inputs, options, file_names);
  } else if (options.sync && workspace.resources().options.warn) {
    workspace.resources().options.warn(
        "--sync removed nothing, as the input was partly bad or held no document");
  }
  unfinished.clear();
  outcome.changed = ingest.take_changed();
  return outcome;
}

InputOutcome add_bytes(Workspace& workspace, const std::string& name, std::string bytes,
                       const InputOptions& options, const std::function<void()>& commit) {
  const formats::Config config = stored_config(workspace.settings());
  InputOutcome outcome;
  Ingest ingest(workspace, options.skip_bad, outcome.report);
  if (options.keep_repeats) ingest.keep_repeats(commit);
  FragmentSource source(name, std::move(bytes), source_options(workspace, config, options));
  while (const std::optional<FragmentBatch> batch = source.next()) {
    ingest.begin_batch(*batch);
    for (const Part& part : batch->parts) ingest.take(part);
  }
  ingest.drain();
  complete_report(source.report(), config, outcome.report);
  outcome.changed = ingest.take_changed();
  return outcome;
}

}  // namespace xylem::pipeline
