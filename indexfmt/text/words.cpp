#include "indexfmt/text/words.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cstring>

#include "indexfmt/codec/hash.h"
#include "indexfmt/text/stemmer.h"
#include "indexfmt/text/utf8.h"

#if defined(__SSE2__)
#include <emmintrin.h>
#endif

namespace xylem::indexfmt {
namespace {

constexpr size_t kLongWordPrefix = kMaxWordBytes - 17;

bool is_ascii_word_char(char c) { return is_ascii_letter(c) || is_ascii_digit(c); }

/// `#` and `+` differ in this bit alone.
constexpr char kSymbolBit = '#' ^ '+';

struct ByteClasses {
  uint64_t wordy = 0;    ///< ASCII letters and digits
  uint64_t foreign = 0;  ///< not ASCII, or the start of a suffix
};

/// A bit for each of 64 bytes.
ByteClasses classify(const char* bytes) {
  ByteClasses classes;
#if defined(__SSE2__)
  const auto in_range = [](__m128i all, char first, char last) {
    return _mm_and_si128(_mm_cmpgt_epi8(all, _mm_set1_epi8(static_cast<char>(first - 1))),
                         _mm_cmplt_epi8(all, _mm_set1_epi8(static_cast<char>(last + 1))));
  };
  for (unsigned at = 0; at < 64; at += 16) {
    const __m128i some = _mm_loadu_si128(reinterpret_cast<const __m128i*>(bytes + at));
    const __m128i letters = in_range(_mm_or_si128(some, _mm_set1_epi8(0x20)), 'a', 'z');
    classes.wordy |= static_cast<uint64_t>(_mm_movemask_epi8(_mm_or_si128(letters, in_range(some, '0', '9'))))
                     << at;
    const __m128i symbols = _mm_cmpeq_epi8(_mm_or_si128(some, _mm_set1_epi8(kSymbolBit)), _mm_set1_epi8('+'));
    classes.foreign |= static_cast<uint64_t>(_mm_movemask_epi8(_mm_or_si128(some, symbols))) << at;
  }
#else
  for (unsigned at = 0; at < 64; ++at) {
    classes.wordy |= uint64_t{is_ascii_word_char(bytes[at])} << at;
    classes.foreign |= uint64_t{!is_ascii(bytes[at]) || (bytes[at] | kSymbolBit) == '+'} << at;
  }
#endif
  return classes;
}

}  // namespace

WordRules WordRules::plain(const TextSettings& settings) {
  if (settings.keep_accents) return {Diacritics::kept};
  return {settings.format_version == 1 ? Diacritics::version1 : Diacritics::dropped};
}

WordRules WordRules::of(const TextSettings& settings) {
  if (settings.format_version == 1) return plain(settings);
  const bool for_stemmer = !settings.keep_accents && has_stemmer(settings.language);
  return {for_stemmer ? Diacritics::for_stemmer : plain(settings).diacritics, true,
          settings.language == kKorean};
}

WordSplitter::WordSplitter(WordRules rules)
    : rules_(rules), folder_(rules.diacritics), buffer_(kMaxWordBytes + 1, '\0') {
  tail_.fill(' ');
}

void WordSplitter::reset(std::string_view text) {
  text_ = text;
  at_ = 0;
  pending_ = {};
  starts_ = 0;
  after_unspaced_ = 0;
  const size_t size = std::min(text.size(), kWindowBytes + kPlainWordBytes);
  text.copy(&tail_[kWindowBytes + kPlainWordBytes - size], size, text.size() - size);
}

/// The common case, 64 bytes at a time: short ASCII words between ASCII separators. Marks those that come
/// before anything else, and moves past them. False if it could not move.
bool WordSplitter::find_plain_words() {
  constexpr size_t kReadBytes = kWindowBytes + kPlainWordBytes;
  const size_t left = text_.size() - at_;
  window_at_ = at_;
  window_ = left >= kReadBytes ? &text_[at_] : &tail_[kReadBytes - left];
  const auto [wordy, foreign] = classify(window_);
  uint64_t long_words = wordy;
  for (size_t run = 1; run < kPlainWordBytes; run *= 2) long_words &= long_words >> run;
  // What stands before a foreign character may combine with it, and the last byte may be followed by one.
  const uint64_t doubtful = foreign | foreign >> 1 | long_words | uint64_t{1} << (kWindowBytes - 1);
  const uint64_t separators = ~wordy & (doubtful ^ (doubtful - 1)) >> 1;
  const auto size = static_cast<size_t>(std::bit_width(separators));
  const uint64_t plain = wordy & ((uint64_t{1} << size) - 1);
  starts_ = plain & ~(plain << 1);
  ends_ = ~plain & plain << 1;
  at_ += std::min(left, size);
  return size > 0;
}

inline char* WordSplitter::room_for_character() {
  if (size_ + sizeof(FoldedChar::utf8) > buffer_.size()) [[unlikely]] {
    buffer_.resize(2 * buffer_.size());
  }
  return buffer_.data() + size_;
}

/// Takes what is left of the current cluster, and says whether that ended a word.
inline bool WordSplitter::take_pending() {
  for (; !pending_.empty(); pending_ = pending_.subspan(1)) {
    const FoldedChar& item = pending_.front();
    if (item.type != CharClass::word && size_ > 0) return true;
    if (item.type == CharClass::separator) continue;
    if (size_ == 0) begin_ = cluster_begin_;
    end_ = at_;
    std::memcpy(room_for_character(), item.utf8.data(), item.utf8.size());
    size_ += item.size;
    if (item.type == CharClass::unspaced) {
      pending_ = pending_.subspan(1);
      return unspaced_ = true;
    }
  }
  return false;
}

/// Takes ASCII characters that are clusters by themselves, and says whether one ended a word.
inline bool WordSplitter::take_ascii() {
  for (; at_ < text_.size() && is_ascii(text_[at_]); ++at_) {
    if (at_ + 1 < text_.size() && !is_ascii(text_[at_ + 1]) && folder_.combines(text_, at_ + 1)) break;
    if (is_ascii_word_char(text_[at_])) {
      if (size_ == 0) begin_ = at_;
      end_ = at_ + 1;
      *room_for_character() = static_cast<char>(text_[at_] | 0x20);
      ++size_;
    } else if (size_ > 0) {
      return true;
    }
  }
  return false;
}

/// Not where a letter or more of the symbol follows, as in `a#top` and `i++j`.
void WordSplitter::take_symbol() {
  const std::string_view rest = text_.substr(at_);
  if (!rest.starts_with('+') && !rest.starts_with('#')) return;
  const bool is_one_letter = size_ == 1 && is_ascii_letter(buffer_[0]);
  const size_t size = rest.starts_with("++") ? 2 : is_one_letter && rest.starts_with('#') ? 1 : 0;
  if (size == 0 || size_ + size > kMaxWordBytes) return;
  if (size < rest.size() && (is_ascii_letter(rest[size]) || rest[size] == rest[0])) return;
  size_ += rest.copy(&buffer_[size_], size);
  end_ = at_ += size;
}

void WordSplitter::mark_word_start() {
  if (begin_ >= after_unspaced_ && is_hangul_syllable(first_char(word()))) buffer_[size_++] = kWordStart;
  after_unspaced_ = end_ + 1;
}

bool WordSplitter::finish_word() {
  if (unspaced_) {
    if (rules_.word_starts) mark_word_start();
  } else if (rules_.symbols && size_ > 0 && end_ == at_ && pending_.empty()) {
    take_symbol();
  }
  if (size_ > kMaxWordBytes) {
    const std::string tail = fmt::format("#{:016x}", hash(word()));
    for (size_ = kLongWordPrefix; (buffer_[size_] & 0xC0) == 0x80;) --size_;
    size_ += tail.copy(&buffer_[size_], tail.size());
  }
  return size_ > 0;
}

bool WordSplitter::next_beyond_window() {
  unspaced_ = false;
  while (pending_.empty() && at_ + 1 < text_.size() && is_ascii(text_[at_]) && is_ascii(text_[at_ + 1]) &&
         find_plain_words()) {
    if (starts_ == 0) continue;
    take_plain_word();
    return true;
  }
  return next_folded_word();
}

bool WordSplitter::next_folded_word() {
  size_ = 0;
  while (!take_pending() && !take_ascii() && at_ < text_.size()) {
    cluster_begin_ = at_;
    const size_t letters = folder_.fold_letters(text_, at_, std::span(buffer_).subspan(size_));
    if (letters == 0) {
      pending_ = folder_.fold_cluster(text_, at_);
      continue;
    }
    if (size_ == 0) begin_ = cluster_begin_;
    size_ += letters;
    end_ = at_;
  }
  return finish_word();
}

std::vector<std::string> WordSplitter::split(std::string_view text) {
  std::vector<std::string> words;
  for (reset(text); next();) words.emplace_back(word());
  return words;
}

}  // namespace xylem::indexfmt
