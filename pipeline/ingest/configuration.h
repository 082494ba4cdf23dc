// From what the caller asks for to the settings that an index stores.
#pragma once

#include <optional>
#include <string>

#include "formats/config/config.h"
#include "formats/schema/schema.h"
#include "indexfmt/settings.h"
#include "xylem/writer.h"

namespace xylem::pipeline {

formats::Config stored_config(const indexfmt::Settings& settings);

/// `settings` with `configuration` laid over them.
indexfmt::Settings configure(indexfmt::Settings settings, const Configuration& configuration);

/// The first key in which they differ, with both values; nothing if they are the same.
std::optional<std::string> text_difference(const indexfmt::Settings& ours, const indexfmt::Settings& theirs);

/// If `wanted` cuts files into records and `stored` does not, a sentence on how to get them. `configuration`
/// is what led to `wanted`.
std::optional<std::string> advice_on_records(const indexfmt::Settings& stored,
                                             const indexfmt::Settings& wanted,
                                             const Configuration& configuration);

/// For an index that has no document yet: its heavy words will be those of today's weights.
void list_heavy_words(indexfmt::Settings& settings);

/// Records the versions of Unicode and the stemmer that this program has.
void stamp_versions(indexfmt::Settings& settings);

std::optional<formats::Schema> load_schema(const Configuration& configuration, const formats::Warn& warn);

}  // namespace xylem::pipeline
