#include "indexfmt/settings.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "xylem/error.h"

namespace xylem::indexfmt {
namespace {

constexpr std::array<std::string_view, 5> kPolicyNames = {"full", "deltas", "checkpoints", "latest",
                                                          "latest-checkpoints"};

void put_strings(std::string& out, const std::vector<std::string>& list) {
  put_varint(out, list.size());
  for (const std::string& item : list) put_string(out, item);
}

std::vector<std::string> read_strings(ByteReader& in) {
  std::vector<std::string> list(in.count());
  for (std::string& item : list) item = in.string();
  return list;
}

void put_columns(std::string& out, const std::vector<Column>& columns) {
  put_varint(out, columns.size());
  for (const Column& column : columns) {
    put_string(out, column.name);
    put_byte(out, static_cast<uint64_t>(column.type));
    put_string(out, column.path);
  }
}

std::vector<Column> read_columns(ByteReader& in) {
  std::vector<Column> columns(in.count());
  for (Column& column : columns) {
    column = {std::string(in.string()), ColumnType{in.byte()}, std::string(in.string())};
    in.require(static_cast<size_t>(column.type) < kColumnTypeNames.size(), "a column's type is unknown");
  }
  return columns;
}

void put_factor(std::string& out, double factor) { put_fixed(out, std::bit_cast<uint64_t>(factor), 8); }

double read_factor(ByteReader& in) {
  const auto factor = std::bit_cast<double>(in.fixed(8));
  in.require(std::isfinite(factor) && factor >= 0, "a weight is not a number");
  return factor;
}

void put_weights(std::string& out, const Weights& weights) {
  put_varint(out, weights.size());
  for (const auto& [pattern, weight] : weights) {
    put_string(out, pattern);
    put_factor(out, weight);
  }
}

Weights read_weights(ByteReader& in) {
  Weights weights(in.count());
  for (auto& [pattern, weight] : weights) {
    pattern = in.string();
    weight = read_factor(in);
  }
  return weights;
}

}  // namespace

std::string_view policy_name(Policy policy) { return kPolicyNames[static_cast<size_t>(policy)]; }

Policy parse_policy(std::string_view name) {
  const auto* const found = std::ranges::find(kPolicyNames, name);
  if (found != kPolicyNames.end()) return static_cast<Policy>(found - kPolicyNames.begin());
  throw Error(
      ErrorCode::usage,
      fmt::format("unknown policy '{}'; choose full, deltas, checkpoints, latest or latest-checkpoints",
                  name));
}

std::string encode(const Settings& settings) {
  std::string out;
  put_string(out, settings.text.language);
  put_byte(out, uint64_t{settings.text.keep_accents});
  put_strings(out, settings.text.inline_elements);
  put_strings(out, settings.text.skip);
  put_strings(out, settings.text.exact);
  put_strings(out, settings.text.text_attributes);
  put_string(out, settings.unicode_version);
  put_string(out, settings.stemmer_version);
  put_byte(out, uint64_t{settings.stop_words.has_value()});
  if (settings.stop_words) put_strings(out, *settings.stop_words);
  put_weights(out, settings.weights);
  put_factor(out, settings.decay);
  put_byte(out, static_cast<uint64_t>(settings.policy));
  put_string(out, settings.configuration);
  if (settings.text.format_version == 1 && settings.columns.empty()) return out;
  put_varint(out, settings.text.format_version);
  put_columns(out, settings.columns);
  if (settings.text.format_version == 1) return out;
  put_strings(out, settings.text.join);
  put_strings(out, settings.text.note_marks);
  put_strings(out, settings.text.html);
  put_weights(out, settings.listed_weights);
  return out;
}

Settings read_settings(ByteReader in) {
  Settings settings;
  settings.text = {std::string(in.string()), in.byte() != 0,   read_strings(in),
                   read_strings(in),         read_strings(in), read_strings(in)};
  settings.unicode_version = in.string();
  settings.stemmer_version = in.string();
  if (in.byte() != 0) settings.stop_words = read_strings(in);
  settings.weights = read_weights(in);
  settings.decay = read_factor(in);
  const uint8_t policy = in.byte();
  in.require(policy < kPolicyNames.size(), "the policy is unknown");
  settings.policy = static_cast<Policy>(policy);
  settings.configuration = in.string();
  settings.text.format_version = in.done() ? 1 : in.varint32();
  if (!in.done()) settings.columns = read_columns(in);
  in.require(settings.text.format_version - 1 < kFormatVersion, "the settings are of an unknown version");
  if (settings.text.format_version == 1) return settings;
  settings.text.join = read_strings(in);
  settings.text.note_marks = read_strings(in);
  settings.text.html = read_strings(in);
  if (!in.done()) settings.listed_weights = read_weights(in);
  return settings;
}

}  // namespace xylem::indexfmt
