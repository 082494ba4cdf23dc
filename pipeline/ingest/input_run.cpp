#include "pipeline/ingest/input_run.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <set>

#include "indexfmt/codec/hash.h"
#include "pipeline/ingest/configuration.h"
#include "pipeline/ingest/member_names.h"
#include "pipeline/ingest/stale_parts.h"
#include "pipeline/ingest/sync.h"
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

bool has_met_any(const InputReport& report) {
  return report.added + report.changed + report.unchanged + report.removed + report.done_before > 0;
}

/// Ends a run. One that found nothing leaves no trace.
void conclude(Workspace& workspace, Ingest& ingest, const SourceReport& source, const InputMemory& memory,
              InputOutcome& outcome) {
  outcome.changed = ingest.take_changed();
  outcome.found_nothing = !outcome.changed && !has_met_any(outcome.report) &&
                          (!source.skipped.empty() || !source.files_without_records.empty());
  outcome.remembers = !outcome.found_nothing && memory.store(workspace);
}

/// A file without records is taken for a side file only when no record is missing that it could have held.
void note_side_files(const std::vector<InputFile>& files, const SourceReport& source, bool nothing_is_missing,
                     InputMemory& memory) {
  const std::set<std::string> without_records(source.files_without_records.begin(),
                                              source.files_without_records.end());
  for (const InputFile& file : files) {
    if (!without_records.contains(file.name)) {
      memory.side_files.erase(file.name);
    } else if (nothing_is_missing) {
      memory.side_files.insert(file.name);
    }
  }
}

/// All files of such a kind have members of the same names.
bool is_package(std::string_view name) {
  return std::ranges::any_of(std::array{".docx", ".xlsx", ".pptx", ".odt", ".ods", ".odp", ".epub"},
                             [&](const char* suffix) { return name.ends_with(suffix); });
}

/// Warns if the first members of a package that the index has not met take the place of another's.
void note_package(Workspace& workspace, const std::string& package, const std::vector<std::string>& members,
                  InputMemory& memory) {
  const formats::Warn& warn = workspace.resources().options.warn;
  if (members.empty() || !is_package(package) || memory.packages.contains(package)) return;
  const auto taken = std::ranges::find_if(members, [&](const std::string& member) {
    return !memory.packages.empty() && workspace.corpus()->catalog().find(member);
  });
  if (taken != members.end() && warn) {
    warn(
        fmt::format("'{}' of {} takes the place of that of another file; to keep both, make a new index with "
                    "--archive-names",
                    *taken, package));
  }
  memory.packages.insert(package);
}

}  // namespace

InputOutcome add_files(Workspace& workspace, const std::vector<std::filesystem::path>& inputs,
                       const InputOptions& options, const std::function<void()>& commit) {
  if (options.sync && options.shards > 1)
    throw Error(ErrorCode::usage, "--sync needs all of the input, so it cannot go with --shard");
  const formats::Config config = stored_config(workspace.settings());
  const formats::Warn& warn = workspace.resources().options.warn;
  InputMemory memory = InputMemory::load(workspace);
  SourceOptions parsing = source_options(workspace, config, memory.complete(options, warn));
  const InputSelection selection{
      inputs,        options.name,   options.base,        parsing.include, workspace.folder().path(),
      options.shard, options.shards, !parsing.key.empty()};
  InputList list = list_inputs(selection);
  InputOutcome outcome;
  InputReport& report = outcome.report;
  report.files_passed_over = list.passed_over;

  std::string& unfinished = workspace.manifest().unfinished_run;
  const bool may_resume = options.commit_every != 0 || !unfinished.empty();
  const std::optional<uint64_t> input_hash =
      may_resume ? hash_of(list, workspace.settings(), options) : std::nullopt;
  const Progress before = Progress::resume(input_hash ? unfinished : "", input_hash.value_or(0));
  report.done_before = before.documents;
  // `sync` has to meet every document, so it reads the files that are done again.
  const size_t first_file = options.sync ? 0 : std::min<size_t>(before.files, list.files.size());
  list.files.erase(list.files.begin(), list.files.begin() + static_cast<std::ptrdiff_t>(first_file));
  uint64_t total_bytes = 0;
  for (const InputFile& file : list.files) total_bytes += file.size;
  const std::vector<InputFile> files = list.files;

  bool nothing_is_missing = workspace.record().documents == 0;
  Ingest ingest(workspace, options.skip_bad, report);
  if (options.keep_repeats) ingest.keep_repeats(commit);
  MemberWatch members(workspace, inputs, options);
  StaleParts stale(workspace, ingest);
  Sync sync(workspace, ingest, selection, parsing);
  FragmentSource source(std::move(list), std::move(parsing));
  size_t errors = 0;  // these two up to the last file that ended
  uint64_t members_passed_over = 0;
  Progress now{before.input_hash, first_file, 0, before.documents};
  uint64_t bytes_read = 0;
  uint64_t committed_bytes = 0;
  while (const std::optional<FragmentBatch> batch = source.next()) {
    members.note(*batch);
    if (!config.archive_names.value_or(false))
      note_package(workspace, files[batch->file].name, batch->members, memory);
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
      stale.remove();
      ingest.drain();
      memory.store(workspace);
      unfinished = now.encode();
      if (ingest.take_changed()) commit();
    }
    if (batch->ends_file) {
      now = {now.input_hash, now.files + 1, 0, now.documents};
      const SourceReport& so_far = source.report();
      stale.end_file(so_far.skipped.size() == errors, files[batch->file].path);
      if (options.sync) sync.note_file(files[batch->file], so_far.members_passed_over > members_passed_over);
      errors = so_far.skipped.size();
      members_passed_over = so_far.members_passed_over;
    }
    if (options.progress) options.progress(bytes_read += batch->bytes_read, total_bytes);
    workspace.resources().poll();
  }
  stale.remove();
  ingest.drain();
  complete_report(source.report(), config, report);
  if (options.sync && report.skipped.empty() && now.documents > 0) {
    nothing_is_missing = sync.remove_what_is_gone(source.report(), memory);
  } else if (options.sync && warn) {
    warn("--sync removed nothing, as the input was partly bad or held no document");
  }
  unfinished.clear();
  note_side_files(files, source.report(), nothing_is_missing, memory);
  conclude(workspace, ingest, source.report(), memory, outcome);
  // One slice may be empty, and its index still needs the settings of the others.
  if (options.shards > 1 && workspace.record().documents == 0) outcome.found_nothing = false;
  return outcome;
}

InputOutcome add_bytes(Workspace& workspace, const std::string& name, std::string bytes,
                       const InputOptions& options, const std::function<void()>& commit) {
  const formats::Config config = stored_config(workspace.settings());
  InputOutcome outcome;
  Ingest ingest(workspace, options.skip_bad, outcome.report);
  if (options.keep_repeats) ingest.keep_repeats(commit);
  StaleParts stale(workspace, ingest);
  InputMemory memory = InputMemory::load(workspace);
  FragmentSource source(
      name, std::move(bytes),
      source_options(workspace, config, memory.complete(options, workspace.resources().options.warn)));
  while (const std::optional<FragmentBatch> batch = source.next()) {
    ingest.begin_batch(*batch);
    for (const Part& part : batch->parts) {
      ingest.take(part);
      stale.note(part);
    }
  }
  stale.end_file(source.report().skipped.empty());
  stale.remove();
  ingest.drain();
  complete_report(source.report(), config, outcome.report);
  conclude(workspace, ingest, source.report(), memory, outcome);
  return outcome;
}

}  // namespace xylem::pipeline
