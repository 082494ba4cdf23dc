#include "indexfmt/text/note_marks.h"

#include <cassert>

#include "indexfmt/text/characters.h"
#include "indexfmt/text/markup.h"
#include "indexfmt/text/utf8.h"

namespace xylem::indexfmt {
namespace {

constexpr size_t kShortestWord = 3;
constexpr std::string_view kRangeDashes[] = {"-", "\u2010", "\u2013", "\u2014", "\u2212"};

/// The size of the number or small letter that `text` begins with, or 0.
size_t first_item_size(std::string_view text) {
  if (!text.empty() && text[0] >= 'a' && text[0] <= 'z') return 1;
  return static_cast<size_t>(std::ranges::find_if_not(text, is_ascii_digit) - text.begin());
}

/// The characters of the word that `text` ends in, less the digits before a unit, as in 25cm.
size_t last_word_length(std::string_view text) {
  constexpr size_t kBytesLookedAt = 32;
  size_t length = 0;
  bool has_letter = false;
  for (size_t at = text.size() - std::min(text.size(), kBytesLookedAt); at < text.size();) {
    const char32_t c = take_char(text, at);
    const bool is_in_word = class_of(c) == CharClass::word;
    if (!is_in_word || (!has_letter && is_letter(c))) length = 0;
    has_letter = is_in_word && (has_letter || is_letter(c));
    if (is_in_word && !is_mark(c)) ++length;
  }
  return length;
}

}  // namespace

bool looks_like_note_mark(std::string_view text) {
  const size_t item = first_item_size(text);
  const std::string_view rest = trim_space(text.substr(item));
  const auto goes_on_to_item = [&](std::string_view dash) {
    return rest.starts_with(dash) && first_item_size(trim_space(rest.substr(dash.size()))) > 0;
  };
  return item > 0 && (rest.empty() || rest.find_first_of(",;)") == 0 ||
                      std::ranges::any_of(kRangeDashes, goes_on_to_item));
}

bool note_mark_hides_word(std::string_view before, std::string_view mark) {
  assert(looks_like_note_mark(mark));
  const size_t length = last_word_length(before);
  const size_t item = first_item_size(mark);
  const bool is_list = item < trim_space(mark).size();
  // No unit has a power of two digits, but an element of one letter may have such a mass.
  return length > 0 && (is_list || length >= kShortestWord || (length > 1 && item > 1));
}

bool begins_with_word(std::string_view text) {
  size_t letters = 0;
  for (size_t at = 0; letters < kShortestWord && at < text.size() && is_letter(take_char(text, at));)
    ++letters;
  return letters == kShortestWord;
}

}  // namespace xylem::indexfmt
