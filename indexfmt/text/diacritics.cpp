#include "indexfmt/text/diacritics.h"

#include <utility>

#include "indexfmt/text/characters.h"
#include "indexfmt/text/markup.h"
#include "indexfmt/text/utf8.h"

namespace xylem::indexfmt {
namespace {

constexpr CharRange kLatinGreekCyrillic[] = {{0x41, 0x2AF},    {0x370, 0x52F},   {0x1C80, 0x1C8F},
                                             {0x1D00, 0x1DBF}, {0x1E00, 0x1FFF}, {0x2C60, 0x2C7F},
                                             {0xA640, 0xA69F}, {0xA720, 0xA7FF}, {0xAB30, 0xAB6F}};

/// The marks in these blocks go, whatever they stand on.
constexpr CharRange kOptionalMarks[] = {
    {0x0300, 0x0337},  // accents; U+0338 makes symbols such as the unequal sign
    {0x0339, 0x036F},  // accents
    {0x0483, 0x0489},  // Cyrillic
    {0x0591, 0x074A},  // Hebrew, Arabic, Syriac
    {0x0816, 0x08FF},  // Samaritan, Mandaic, Arabic
    {0x0951, 0x0954},  // Vedic accents
    {0x1AB0, 0x1AFF},  // accents
    {0x1CD0, 0x1CF9},  // Vedic accents
    {0x1DC0, 0x1DFF},  // accents
    {0x20D0, 0x20FF},  // marks for symbols
    {0x2CEF, 0x2CF1},  // Coptic
    {0xFB1E, 0xFB1E},  // Hebrew
    {0xFE20, 0xFE2F},  // half marks
};

/// Letters in name only.
constexpr CharRange kOptionalLetters[] = {
    {0x02B0, 0x02FF},  // modifier letters
    {0x0640, 0x0640},  // Arabic tatweel, which only stretches a word
    {0x06E5, 0x06E6},  // Arabic small waw and yeh
    {0xA717, 0xA71F},  // modifier letters
};

/// Letters that Unicode does not take apart, and what people type for them.
constexpr std::pair<char32_t, std::string_view> kPlainLetters[] = {
    {U'æ', "ae"},
    {U'œ', "oe"},
    {U'ꜳ', "aa"},
    {U'ꜵ', "ao"},
    {U'ꜷ', "au"},
    {U'ꝏ', "oo"},
    {U'þ', "th"},
    {U'ð', "d"},
    {U'ⱥ', "a"},
    {U'ƀ', "b"},
    {U'ɓ', "b"},
    {U'ȼ', "c"},
    {U'ƈ', "c"},
    {U'đ', "d"},
    {U'ɖ', "d"},
    {U'ɗ', "d"},
    {U'ɇ', "e"},
    {U'ƒ', "f"},
    {U'ǥ', "g"},
    {U'ɠ', "g"},
    {U'ħ', "h"},
    {U'ı', "i"},
    {U'ɨ', "i"},
    {U'ȷ', "j"},
    {U'ɉ', "j"},
    {U'ƙ', "k"},
    {U'ꝁ', "k"},
    {U'ł', "l"},
    {U'ƚ', "l"},
    {U'ɫ', "l"},
    {U'ŋ', "n"},
    {U'ɲ', "n"},
    {U'ø', "o"},
    {U'ꝑ', "p"},
    {U'ꝗ', "q"},
    {U'ɍ', "r"},
    {U'ꝛ', "r"},
    {U'ŧ', "t"},
    {U'ⱦ', "t"},
    {U'ʉ', "u"},
    {U'ɏ', "y"},
    {U'ƴ', "y"},
    {U'ƶ', "z"},
    {U'ґ', "г"},
    {0x0671, "\u0627"},        // Arabic alef wasla
    {0x05F0, "\u05D5\u05D5"},  // Yiddish ligatures
    {0x05F1, "\u05D5\u05D9"},
    {0x05F2, "\u05D9\u05D9"}};

bool is_accent(char32_t base, char32_t c) {
  return is_mark(c) && is_letter(base) && is_among(kLatinGreekCyrillic, base);
}

bool is_optional(char32_t base, char32_t c) {
  return is_accent(base, c) || (is_mark(c) && is_among(kOptionalMarks, c)) ||
         (is_letter(c) && is_among(kOptionalLetters, c));
}

/// The stemmers for Greek, Arabic and Yiddish drop the other marks themselves, but know only some of them.
bool stemmer_needs(char32_t base, char32_t mark) {
  constexpr char32_t kBreve = 0x306, kDotAbove = 0x307, kDiaeresis = 0x308;
  if (!is_mark(mark) || !is_letter(base)) return false;
  if (base < 0x2B0) return base != 'i' || mark != kDotAbove;  // which is left of a Turkish capital
  if (base >= 0x400 && base <= 0x52F) return mark == kBreve || mark == kDiaeresis;  // and no mark of stress
  return mark >= 0x653 && mark <= 0x655;                                            // madda and hamza
}

bool is_dropped(Diacritics rule, char32_t base, char32_t c) {
  switch (rule) {
    case Diacritics::kept: return false;
    case Diacritics::version1: return is_accent(base, c);
    case Diacritics::for_stemmer: return is_optional(base, c) && !stemmer_needs(base, c);
    default: return is_optional(base, c);
  }
}

}  // namespace

std::string apply_diacritics(Diacritics rule, std::string_view text) {
  std::string out;
  char32_t base = 0;
  for (size_t at = 0; at < text.size();) {
    const char32_t c = take_char(text, at);
    if (!is_mark(c)) base = c;
    const auto* plain = std::ranges::find(kPlainLetters, c, &std::pair<char32_t, std::string_view>::first);
    if (rule == Diacritics::dropped && plain != std::end(kPlainLetters)) {
      out += plain->second;
    } else if (!is_dropped(rule, base, c)) {
      append_utf8(c, out);
    }
  }
  return out;
}

}  // namespace xylem::indexfmt
