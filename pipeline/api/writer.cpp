#include <fmt/core.h>

#include <charconv>
#include <cstdlib>
#include <ctime>

#include "pipeline/api/writer_impl.h"
#include "pipeline/ingest/configuration.h"
#include "pipeline/ingest/input_run.h"
#include "pipeline/ingest/member_names.h"
#include "pipeline/maintain/compaction.h"
#include "reader/history/dates.h"

namespace xylem {

using namespace indexfmt;

using namespace pipeline;

namespace {

bool has_schema(const reader::Store& store, const formats::Schema& schema) {
  reader::Catalog catalog(store);
  return stored_schema(catalog) == schema;
}

}  // namespace

const WriterOptions& pipeline::checked(const WriterOptions& options) {
  if (options.memory < WriterOptions::kLeastMemory) {
    throw Error(ErrorCode::usage,
                fmt::format("--memory is too small to work with; the least that will do is {}M",
                            WriterOptions::kLeastMemory >> 20));
  }
  return options;
}

std::optional<int64_t> pipeline::source_date() {
  const char* given = std::getenv("SOURCE_DATE_EPOCH");
  if (given == nullptr || *given == '\0') return std::nullopt;
  const std::string_view text = given;
  int64_t seconds = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), seconds);
  if (error == std::errc() && end == text.end()) return seconds;
  throw Error(ErrorCode::usage,
              fmt::format("SOURCE_DATE_EPOCH is '{}'; it must be a number of seconds", text));
}

Writer::Impl::Impl(const std::filesystem::path& path, IndexFolder::Mode mode,
                   const Configuration& configuration, const WriterOptions& options)
    : options_(checked(options)),
      schema_(load_schema(configuration, options.warn)),
      folder_(path, mode, options) {
  const Manifest& stored = folder_.published();
  settings_ = configure(stored.settings, configuration);
  stamp_versions(settings_);
  if (stored.head == 0) list_heavy_words(settings_);
  const std::optional<std::string> difference = text_difference(stored.settings, settings_);
  if (difference && stored.head > 0) {
    const std::string copy = fmt::format(
        "To change how text is indexed, make a copy with `xylem rebuild {} OUT {}`", path.native(),
        configuration.preset.empty() ? "--config FILE" : "--preset " + configuration.preset);
    throw Error(ErrorCode::usage,
                fmt::format("in {}, {}. {}", path.native(), *difference,
                            advice_on_records(stored.settings, settings_, configuration).value_or(copy)));
  }
  if (schema_ && stored.head > 0 && !has_schema(*reader::Store::open(path), *schema_)) {
    throw Error(ErrorCode::usage,
                fmt::format("the types of {0} were fixed without this schema. To apply it, make a copy with "
                            "`xylem rebuild {0} OUT --schema FILE`",
                            path.native()));
  }
}

Workspace& Writer::Impl::workspace() {
  if (workspace_) return *workspace_;
  Manifest manifest = folder_.published();
  manifest.settings = settings_;
  workspace_ = std::make_unique<Workspace>(folder_, std::move(manifest), options_);
  if (schema_) workspace_->set_schema(*schema_);
  return *workspace_;
}

void Writer::Impl::discard() {
  workspace_.reset();
  changed_ = remembers_input_ = false;
}

InputOutcome Writer::Impl::add_files(const std::vector<std::filesystem::path>& inputs,
                                     const InputOptions& options) {
  bool may_begin_again = false;
  const auto run = [&](Workspace& workspace) {
    may_begin_again = !changed_ && may_adopt_archive_names(workspace, inputs, options);
    return pipeline::add_files(workspace, inputs, options, [&] { make_commit(options.message); });
  };
  try {
    return attempt(run);
  } catch (const NameClash&) {
    if (!may_begin_again || folder_.published().head > 0) throw;
  }
  const Settings before = std::exchange(settings_, configure(settings_, {.archive_names = true}));
  try {
    InputOutcome outcome = attempt(run);
    if (options_.warn) options_.warn("members of archives have equal names, so all are named archive/member");
    return outcome;
  } catch (...) {
    if (folder_.published().head == 0) settings_ = before;
    throw;
  }
}

void Writer::Impl::note_input(const InputOutcome& outcome) {
  changed_ |= outcome.changed;
  remembers_input_ |= outcome.remembers;
  unproven_settings_ = outcome.found_nothing;
}

void Writer::Impl::require_committed(std::string_view action) const {
  if (changed_) throw Error(ErrorCode::usage, fmt::format("commit the changes before you {}", action));
}

void Writer::Impl::set_date(std::string_view date) {
  time_.reset();
  if (date.empty()) return;
  const int64_t time = reader::require_time(date);
  const CommitNumber head = workspace().manifest().head;
  if (const int64_t last = workspace().corpus()->catalog().commit(head).time; head > 0 && time < last) {
    throw Error(
        ErrorCode::bad_input,
        fmt::format("the date {} is before that of the last commit, {} of {}; load the editions oldest "
                    "first, each with its date",
                    date, head, reader::format_time(last)));
  }
  time_ = time;
}

uint64_t Writer::Impl::make_commit(const std::string& message) {
  Workspace& current = workspace();
  if (current.settings().policy == Policy::full) make_commit_whole(current);
  // The last commit may have been dated ahead of the clock.
  const int64_t last = current.corpus()->catalog().commit(current.manifest().head).time;
  current.record().time =
      time_ ? *time_ : source_date().value_or(std::max<int64_t>(std::time(nullptr), last));
  current.record().message = message;
  current.close_commit();
  current.publish();
  changed_ = remembers_input_ = false;
  return current.manifest().head;
}

std::optional<uint64_t> Writer::Impl::commit(const std::string& message) {
  if (changed_) return make_commit(message);
  // Settings and the schema are remembered without a commit. So is an index that has no document yet.
  const Manifest& stored = folder_.published();
  if (unproven_settings_ && stored.head > 0) {
    discard();
    return std::nullopt;
  }
  Workspace& current = workspace();
  if (unproven_settings_) current.manifest().settings.configuration = stored.settings.configuration;
  if (stored.head == 0 || schema_ || remembers_input_ || stored.settings != settings_ ||
      stored.unfinished_run != current.manifest().unfinished_run) {
    current.publish();
  } else {
    // What this run found unchanged may be the work of a writer that died before its last sync.
    folder_.file_system().sync(folder_.path());
  }
  discard();
  return std::nullopt;
}

Writer::Writer(std::unique_ptr<Impl> impl) : impl_(std::move(impl)) {}
Writer::Writer(Writer&&) noexcept = default;
Writer& Writer::operator=(Writer&&) noexcept = default;
Writer::~Writer() = default;

Writer Writer::open(const std::filesystem::path& index, const WriterOptions& options) {
  return guarded([&] {
    return Writer(std::make_unique<Impl>(index, IndexFolder::Mode::existing, Configuration(), options));
  });
}

Writer Writer::create_or_open(const std::filesystem::path& index, const Configuration& configuration,
                              const WriterOptions& options) {
  return guarded([&] {
    return Writer(std::make_unique<Impl>(index, IndexFolder::Mode::existing_or_new, configuration, options));
  });
}

InputReport Writer::add_files(const std::vector<std::filesystem::path>& inputs, const InputOptions& options) {
  InputOutcome outcome = impl_->add_files(inputs, options);
  impl_->note_input(outcome);
  return std::move(outcome.report);
}

InputReport Writer::add(const std::string& name, std::string bytes, const InputOptions& options) {
  InputOutcome outcome = impl_->attempt([&](Workspace& workspace) {
    return add_bytes(workspace, name, std::move(bytes), options,
                     [&] { impl_->make_commit(options.message); });
  });
  impl_->note_input(outcome);
  return std::move(outcome.report);
}

void Writer::set_date(std::string_view date) {
  impl_->attempt([&](Workspace&) { impl_->set_date(date); });
}

std::optional<uint64_t> Writer::commit(const std::string& message) {
  return impl_->attempt([&](Workspace&) { return impl_->commit(message); });
}

}  // namespace xylem
