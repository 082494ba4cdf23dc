// The keys of the three dictionaries. The first byte of a key says what it is, and so in which dictionary it
// lies, in which lane its positions count, and what its tally means.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "indexfmt/ids.h"
#include "indexfmt/tape/offsets.h"

namespace xylem::indexfmt {

enum class KeyKind : char {
  // Words. Without a language, `word` has the tally (documents, elements) of the word in text and attributes.
  word = 'w',
  exact_word = 'x',
  heavy_word = 'h',  ///< lists again those of `word` that stand in heavy elements (Settings::listed_weights)
  attribute_word = 'a',
  exact_attribute_word = 'b',
  stem = 's',       ///< with a language, this has that tally, for all words of the stem together
  stem_word = 't',  ///< stem, 0, word: nothing but the key
  spelling = 'u',   ///< plain form, 0, a word that has it but is spelled otherwise: nothing but the key

  // Values: a name as written, 0, and the value.
  attribute_value = '@',  ///< lists start tags
  element_value = 'e',    ///< lists the end tags of elements that hold one text node and nothing else

  // Structure.
  path = 'p',     ///< lists the start tags of a path; tally (nodes, 0), also for paths of attributes
  remarks = 'c',  ///< lists the comments, instructions and gaps whose parent has this path
  name = 'n',     ///< tally (elements of this name, the sum of their lengths)
  totals = 'g',   ///< tally (elements, elements with scored words of their own)
};

enum class Dictionary : uint8_t { words, values, structure };

constexpr KeyKind kind_of(std::string_view key) { return static_cast<KeyKind>(key.empty() ? '\0' : key[0]); }

Dictionary dictionary_of(KeyKind kind);
Lane lane_of(KeyKind kind);

/// Whether such words add to a score. Frequent ones have document lists, as do heavy words.
constexpr bool is_scored(KeyKind kind) { return kind == KeyKind::word || kind == KeyKind::attribute_word; }

std::string make_key(KeyKind kind, std::string_view rest = {});

/// For KeyKind::path and KeyKind::remarks.
std::string path_key(KeyKind kind, PathId path);
std::optional<PathId> path_in_key(std::string_view key);

/// With an empty `word`, the prefix of all the stem's words.
std::string stem_word_key(std::string_view stem, std::string_view word);

/// With an empty `word`, the prefix of all the plain form's other spellings.
std::string spelling_key(std::string_view plain, std::string_view word);

/// Whether keys of this kind only lead to other keys.
constexpr bool is_pointer(KeyKind kind) { return kind == KeyKind::stem_word || kind == KeyKind::spelling; }

/// The stem or plain form in such a key, and the word.
std::pair<std::string_view, std::string_view> split_pointer_key(std::string_view key);

/// How much a value's key says about the value.
enum class Precision : uint8_t {
  unindexed,  ///< there is no key: the text of an element that is long or blank, and no number or date
  shared,     ///< other values may have the same key
  exact,
};

/// Replaces `key` by that of a value. `kind` is attribute_value or element_value.
Precision value_key(KeyKind kind, std::string_view name, std::string_view value, uint32_t format_version,
                    std::string& key);

/// Numbers and dates sort by value.
enum class Scale : char { number = 'n', date = 'd' };

/// The keys in [begin, end).
struct KeyRange {
  std::string begin;
  std::string end;
};

/// Exactly the keys of the values from `low` to `high`, both included.
KeyRange value_range(KeyKind kind, std::string_view name, Scale scale, double low, double high);

/// The keys of the values that are listed as text, and not as numbers or dates.
std::array<KeyRange, 2> text_value_ranges(KeyKind kind, std::string_view name);

/// All keys that begin with `prefix`.
KeyRange prefix_range(std::string_view prefix);

}  // namespace xylem::indexfmt
