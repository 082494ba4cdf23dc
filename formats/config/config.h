// The TOML configuration of an index, and the built-in presets.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace xylem::formats {

/// An entry of the table `column`. Whoever computes it checks its type and its XPath.
struct ColumnSetting {
  std::string name;
  std::string path;
  std::string type;  ///< empty for text

  bool operator==(const ColumnSetting&) const = default;
};

/// A key that the file leaves out stays unset, so that one configuration can be laid over another.
struct Config {
  using List = std::vector<std::string>;

  std::optional<List> record;
  std::optional<std::string> key;
  std::optional<std::string> key_version;
  std::optional<std::string> name;
  std::optional<std::string> deletion;  ///< the key `delete`
  std::optional<List> include;          ///< globs for the files of a folder
  std::optional<bool> archive_names;
  std::optional<bool> needs_dtd;

  std::optional<std::string> language;
  std::optional<List> stop_words;
  std::optional<bool> keep_accents;
  std::optional<List> inline_elements;  ///< the key `inline`
  std::optional<List> skip;
  std::optional<List> exact;
  std::optional<List> text_attributes;
  std::optional<List> join;
  std::optional<List> note_marks;
  std::optional<List> html;

  std::optional<double> decay;
  std::optional<std::vector<std::pair<std::string, double>>> weight;
  std::optional<std::vector<ColumnSetting>> column;

  /// Takes every key that `other` sets, and its columns in place of those of their names.
  void overlay(const Config& other);

  bool operator==(const Config&) const = default;
};

/// Throws InputError with the line, and for an unknown key the valid ones.
Config parse_config(std::string_view bytes, const std::string& file_name);

/// Holds settings from elsewhere, such as the command line, to the rules of a file. Throws InputError
/// (usage).
void validate(const Config& config);

/// TOML that parses to `config` again.
std::string to_toml(const Config& config);

std::vector<std::string_view> preset_names();

/// The preset's TOML file. Throws InputError, with the valid names, if there is none.
std::string_view preset_text(std::string_view name);

/// The same for an index in format version 1, which keeps the preset that it was made with.
std::string_view version1_preset_text(std::string_view name);

/// The preset that fits a file with this root element, if any.
std::optional<std::string_view> suggest_preset(std::string_view root_name, std::string_view root_namespace);

}  // namespace xylem::formats
