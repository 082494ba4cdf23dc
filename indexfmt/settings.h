// What an index remembers of how it was made.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "indexfmt/codec/bytes.h"
#include "indexfmt/columns/column.h"
#include "indexfmt/format_version.h"

namespace xylem::indexfmt {

/// Which versions `compact` makes whole.
enum class Policy : uint8_t { full, deltas, checkpoints, latest, latest_checkpoints };

std::string_view policy_name(Policy policy);

/// Throws ErrorCode::usage, with the valid names, for an unknown one.
Policy parse_policy(std::string_view name);

/// These decide what the postings hold, so only a rebuild can change them.
struct TextSettings {
  std::string language;  ///< as `language_name` gives it; empty for none
  bool keep_accents = false;
  std::vector<std::string> inline_elements;
  std::vector<std::string> skip;
  std::vector<std::string> exact;
  std::vector<std::string> text_attributes;

  uint32_t format_version = kFormatVersion;  ///< of the index. In version 1 the lists below are empty
  std::vector<std::string> join;
  std::vector<std::string> note_marks;
  std::vector<std::string> html;

  bool operator==(const TextSettings&) const = default;
};

using Weights = std::vector<std::pair<std::string, double>>;

struct Settings {
  TextSettings text;
  std::string unicode_version;
  std::string stemmer_version;

  std::optional<std::vector<std::string>> stop_words;  ///< unset for the language's own
  Weights weights;
  double decay = 0.5;

  Policy policy = Policy::checkpoints;
  std::string configuration;  ///< the TOML that all this came from; only the writer reads it
  std::vector<Column> columns;

  /// The weights that the index was made with, in format version 2. Elements that weigh more than 1 by these
  /// are heavy, and their words are listed twice, which gives tight bounds on scores under any weights.
  Weights listed_weights;

  bool operator==(const Settings&) const = default;
};

std::string encode(const Settings& settings);
Settings read_settings(ByteReader in);

}  // namespace xylem::indexfmt
