#include "reader/matching/value_lists.h"

#include <algorithm>

namespace xylem::reader {

using namespace indexfmt;

namespace {

/// Format version 1 takes `1e-50` and `2022-04-03 08:15` for text, and lists no long text of an element at
/// all. So its lists are known to be complete only for an attribute that never held text.
bool lists_all_values(Corpus& corpus, KeyKind kind, std::string_view name) {
  if (corpus.store().settings().text.format_version > 1) return true;
  const auto is_empty = [&](const KeyRange& keys) {
    return corpus.dictionaries().lists(keys, 0).has_value();
  };
  return kind == KeyKind::attribute_value && std::ranges::all_of(text_value_ranges(kind, name), is_empty);
}

}  // namespace

std::optional<Lists> values_within(Corpus& corpus, KeyKind kind, std::string_view name,
                                   const ValueInterval& interval, size_t most_keys) {
  if (!lists_all_values(corpus, kind, name)) return std::nullopt;
  return corpus.dictionaries().lists(value_range(kind, name, interval.scale, interval.low, interval.high),
                                     most_keys);
}

}  // namespace xylem::reader
