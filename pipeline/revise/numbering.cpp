#include "pipeline/revise/numbering.h"

#include <algorithm>
#include <charconv>
#include <optional>
#include <utility>

#include "indexfmt/codec/hash.h"
#include "indexfmt/text/markup.h"

namespace xylem::pipeline {

using namespace indexfmt;

namespace {

constexpr uint64_t kSmallElementTokens = 256;
constexpr size_t kSmallTextBytes = 1024;

/// Such as `3`, `2.1` or `(4)`.
bool is_numeral(std::string_view word) {
  return word.find_first_not_of("0123456789.,:()-") == std::string_view::npos;
}

std::optional<int64_t> final_number(std::string_view value) {
  value.remove_prefix(value.find_last_not_of("0123456789") + 1);
  int64_t number = 0;
  if (std::from_chars(value.begin(), value.end(), number).ec != std::errc()) return std::nullopt;
  return number;
}

}  // namespace

uint64_t hash_without_numbers(HashedTree& tree, uint64_t element) {
  const uint64_t end = tree.last_of(element);
  if (end - element > kSmallElementTokens) return 0;
  uint64_t sum = 0;
  bool has_met_number = false;
  for (uint64_t i = element; i < end; ++i) {
    const RawToken& token = tree.at(i);
    if (token.token.kind == TokenKind::end) continue;
    if (token.token.kind == TokenKind::start) {
      for (AttributeScanner scanner(token.markup()); scanner.next();) {
        if (!is_numeral(scanner.raw_value())) sum = hash(scanner.raw_value(), sum);
      }
      continue;
    }
    const std::string_view text = trim_space(token.markup());
    if (text.size() > kSmallTextBytes) return 0;
    for (std::string_view rest = text; !rest.empty();) {
      const std::string_view word(rest.begin(), std::ranges::find_if(rest, is_xml_space));
      rest = trim_space(rest.substr(word.size()));
      // A later number among words, as in a heading `Schedule 2`, is content.
      const bool is_numbering =
          is_numeral(word) && (!std::exchange(has_met_number, true) || word.size() == text.size());
      if (!is_numbering) sum = hash(word, sum);
    }
  }
  return sum;
}

bool is_numbered_higher(std::string_view old_tag, std::string_view new_tag, int64_t shift) {
  for (AttributeScanner before(old_tag), after(new_tag); before.next() && after.next();) {
    const std::optional<int64_t> from = final_number(before.raw_value());
    const std::optional<int64_t> to = final_number(after.raw_value());
    if (before.name() == after.name() && from && to && *to - *from == shift) return true;
  }
  return false;
}

}  // namespace xylem::pipeline
