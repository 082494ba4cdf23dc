#include "pipeline/ingest/configuration.h"

#include <fcntl.h>
#include <fmt/core.h>

#include <algorithm>

#include "formats/output/descriptor.h"
#include "indexfmt/text/repertoire.h"
#include "indexfmt/text/stemmer.h"
#include "pipeline/columns/declared_columns.h"
#include "pipeline/io/file_system.h"

namespace xylem::pipeline {
namespace {

using formats::Config;
using indexfmt::Settings;

std::string read_text(const std::filesystem::path& path) {
  const formats::Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  std::string text;
  if (!file.valid() || !formats::read_all(file.get(), text)) throw_system_error("read", path);
  return text;
}

/// The order of patterns means nothing, so it must not make two indexes differ.
std::vector<std::string> as_set(const std::optional<Config::List>& list) {
  std::vector<std::string> sorted = list.value_or(Config::List());
  std::ranges::sort(sorted);
  sorted.erase(std::unique(sorted.begin(), sorted.end()), sorted.end());
  return sorted;
}

std::string describe(const std::vector<std::string>& list) {
  std::string text;
  for (const std::string& item : list) text += fmt::format("{}\"{}\"", text.empty() ? "" : ", ", item);
  return '[' + text + ']';
}

void require_rules_of_version(const indexfmt::TextSettings& text) {
  if (text.format_version > 1 || (text.join.empty() && text.note_marks.empty() && text.html.empty() &&
                                  text.language != indexfmt::kKorean))
    return;
  throw Error(ErrorCode::usage,
              "this index is in format version 1, which has no join, note_marks, html or Korean; make a copy "
              "with `xylem rebuild INDEX OUT` and these settings");
}

}  // namespace

Config stored_config(const Settings& settings) {
  return settings.configuration.empty()
             ? Config()
             : formats::parse_config(settings.configuration, "the stored configuration");
}

Settings configure(Settings settings, const Configuration& configuration) {
  Config config = stored_config(settings);
  if (!configuration.preset.empty()) {
    const auto text_of =
        settings.text.format_version == 1 ? formats::version1_preset_text : formats::preset_text;
    config.overlay(formats::parse_config(text_of(configuration.preset), configuration.preset));
  }
  if (!configuration.file.empty())
    config.overlay(formats::parse_config(read_text(configuration.file), configuration.file));
  if (!configuration.toml.empty())
    config.overlay(formats::parse_config(configuration.toml, "the configuration"));
  if (!configuration.record.empty()) config.record = configuration.record;
  if (!configuration.key.empty()) config.key = configuration.key;
  if (!configuration.language.empty()) config.language = configuration.language;
  if (configuration.archive_names) config.archive_names = true;
  formats::validate(config);

  const std::string language = config.language.value_or("");
  settings.text = {language.empty() || language == "none" ? "" : indexfmt::language_name(language),
                   config.keep_accents.value_or(false),
                   as_set(config.inline_elements),
                   as_set(config.skip),
                   as_set(config.exact),
                   as_set(config.text_attributes),
                   settings.text.format_version,
                   as_set(config.join),
                   as_set(config.note_marks),
                   as_set(config.html)};
  require_rules_of_version(settings.text);
  settings.stop_words = config.stop_words;
  settings.weights = config.weight.value_or(indexfmt::Weights());
  settings.decay = config.decay.value_or(Settings().decay);
  declare_columns(settings.columns, config, stored_config(settings));
  settings.configuration = config == Config() ? "" : formats::to_toml(config);
  if (!configuration.policy.empty()) settings.policy = indexfmt::parse_policy(configuration.policy);
  return settings;
}

std::optional<std::string> text_difference(const Settings& ours, const Settings& theirs) {
  const auto values = [](const Settings& settings) -> std::vector<std::pair<std::string_view, std::string>> {
    const indexfmt::TextSettings& text = settings.text;
    return {{"the format version", std::to_string(text.format_version)},
            {"language", text.language.empty() ? "none" : text.language},
            {"keep_accents", text.keep_accents ? "true" : "false"},
            {"inline", describe(text.inline_elements)},
            {"skip", describe(text.skip)},
            {"exact", describe(text.exact)},
            {"text_attributes", describe(text.text_attributes)},
            {"join", describe(text.join)},
            {"note_marks", describe(text.note_marks)},
            {"html", describe(text.html)},
            {"the version of Unicode", settings.unicode_version},
            {"the version of the stemmer", settings.stemmer_version}};
  };
  const auto a = values(ours);
  const auto b = values(theirs);
  const auto [mine, other] = std::ranges::mismatch(a, b);
  if (mine == a.end()) return std::nullopt;
  return fmt::format("{} is {}, not {}", mine->first, mine->second, other->second);
}

std::optional<std::string> advice_on_records(const Settings& stored, const Settings& wanted,
                                             const Configuration& configuration) {
  if (!as_set(stored_config(stored).record).empty() || as_set(stored_config(wanted).record).empty())
    return std::nullopt;
  return fmt::format(
      "Stored documents cannot be cut into records, so index the files anew: `xylem index NEW INPUT {}`",
      configuration.preset.empty() ? "--config FILE" : "--preset " + configuration.preset);
}

void list_heavy_words(Settings& settings) {
  const bool has_heavy =
      std::ranges::any_of(settings.weights, [](const auto& entry) { return entry.second > 1; });
  settings.listed_weights =
      has_heavy && settings.text.format_version > 1 ? settings.weights : indexfmt::Weights();
}

void stamp_versions(Settings& settings) {
  settings.unicode_version = indexfmt::unicode_version();
  settings.stemmer_version = indexfmt::stemmer_version(settings.text);
}

std::optional<formats::Schema> load_schema(const Configuration& configuration, const formats::Warn& warn) {
  if (configuration.schema.empty()) return std::nullopt;
  const formats::Warn quiet = [](const std::string&) {};
  return formats::load_schema(configuration.schema, {{}, configuration.dtd_folders, configuration.catalogs},
                              warn ? warn : quiet);
}

}  // namespace xylem::pipeline
