#include "indexfmt/text/characters.h"

#include <utf8proc.h>

#include "indexfmt/text/repertoire.h"

namespace xylem::indexfmt {
namespace {

constexpr CharRange kUnspaced[] = {
    {0x0E00, 0x0EFF},    // Thai, Lao
    {0x1000, 0x109F},    // Myanmar
    {0x1100, 0x11FF},    // Hangul jamo
    {0x1780, 0x17FF},    // Khmer
    {0x1950, 0x19DF},    // Tai Le, New Tai Lue
    {0x1A20, 0x1AAF},    // Tai Tham
    {0x1B00, 0x1B7F},    // Balinese
    {0x2E80, 0xA4CF},    // Han, kana, Bopomofo, Yi
    {0xA960, 0xA9FF},    // Hangul jamo, Javanese, Myanmar
    {0xAA60, 0xAADF},    // Myanmar, Tai Viet
    {0xAC00, 0xD7FF},    // Hangul
    {0xF900, 0xFAFF},    // Han
    {0x1AFF0, 0x1B16F},  // kana
    {0x20000, 0x3FFFF},  // Han
};

bool has_category(char32_t c, utf8proc_category_t first, utf8proc_category_t last) {
  const utf8proc_category_t category = utf8proc_category(static_cast<utf8proc_int32_t>(c));
  return category >= first && category <= last && !is_too_new(c);
}

}  // namespace

CharClass class_of(char32_t c) {
  if (!has_category(c, UTF8PROC_CATEGORY_LU, UTF8PROC_CATEGORY_NO)) return CharClass::separator;
  return is_among(kUnspaced, c) ? CharClass::unspaced : CharClass::word;
}

bool is_letter(char32_t c) { return has_category(c, UTF8PROC_CATEGORY_LU, UTF8PROC_CATEGORY_LO); }
bool is_mark(char32_t c) { return has_category(c, UTF8PROC_CATEGORY_MN, UTF8PROC_CATEGORY_ME); }

}  // namespace xylem::indexfmt
