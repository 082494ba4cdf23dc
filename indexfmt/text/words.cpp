#include "indexfmt/text/words.h"

#include <fmt/core.h>

#include <bit>
#include <cstring>

#include "indexfmt/codec/hash.h"

#if defined(__SSE2__)
#include <emmintrin.h>
#endif

namespace xylem::indexfmt {
namespace {

constexpr size_t kLongWordPrefix = kMaxWordBytes - 17;

bool is_ascii(char c) { return static_cast<unsigned char>(c) < 0x80; }
bool is_ascii_word_char(char c) { return ((c | 0x20) >= 'a' && (c | 0x20) <= 'z') || (c >= '0' && c <= '9'); }

}  // namespace

WordSplitter::WordSplitter(bool keep_accents) : folder_(keep_accents), buffer_(kMaxWordBytes + 1, '\0') {}

/// The common case, 16 bytes at a time: a short ASCII word between ASCII separators. Where it does not apply,
/// it has at most skipped separators.
bool WordSplitter::next_plain_word() {
#if defined(__SSE2__)
  const auto in_range = [](__m128i bytes, char first, char last) {
    return _mm_and_si128(_mm_cmpgt_epi8(bytes, _mm_set1_epi8(static_cast<char>(first - 1))),
                         _mm_cmplt_epi8(bytes, _mm_set1_epi8(static_cast<char>(last + 1))));
  };
  while (at_ + 32 <= text_.size()) {
    const __m128i bytes = _mm_loadu_si128(reinterpret_cast<const __m128i*>(text_.data() + at_));
    const __m128i case_bit = _mm_set1_epi8(0x20);
    const auto wordy = static_cast<unsigned>(_mm_movemask_epi8(
        _mm_or_si128(in_range(_mm_or_si128(bytes, case_bit), 'a', 'z'), in_range(bytes, '0', '9'))));
    const auto foreign = static_cast<unsigned>(_mm_movemask_epi8(bytes));
    const int skipped = std::countr_zero(wordy | foreign | 1U << 15);
    const int size = std::countr_one(wordy >> skipped);
    if (skipped + size < 16 && size > 0 && (foreign >> (skipped + size) & 1) == 0) {
      begin_ = at_ + static_cast<size_t>(skipped);
      size_ = static_cast<size_t>(size);
      at_ = end_ = begin_ + size_;
      const __m128i word = _mm_loadu_si128(reinterpret_cast<const __m128i*>(text_.data() + begin_));
      _mm_storeu_si128(reinterpret_cast<__m128i*>(buffer_.data()), _mm_or_si128(word, case_bit));
      return true;
    }
    // The last separator stays, as a mark after it may combine with it.
    if (skipped <= 1) return false;
    at_ += static_cast<size_t>(skipped - 1);
  }
#endif
  return false;
}

void WordSplitter::append(const char* bytes, size_t size) {
  if (size_ + size > buffer_.size()) buffer_.resize(2 * buffer_.size());
  std::memcpy(buffer_.data() + size_, bytes, size);
  size_ += size;
}

/// Takes what is left of the current cluster, and says whether that ended a word.
bool WordSplitter::take_pending() {
  for (; !pending_.empty(); pending_ = pending_.subspan(1)) {
    const FoldedChar& item = pending_.front();
    if (item.type != CharClass::word && size_ > 0) return true;
    if (item.type == CharClass::separator) continue;
    if (size_ == 0) begin_ = cluster_begin_;
    end_ = at_;
    append(item.utf8.data(), item.size);
    if (item.type == CharClass::unspaced) {
      pending_ = pending_.subspan(1);
      return unspaced_ = true;
    }
  }
  return false;
}

/// Takes ASCII characters that are clusters by themselves, and says whether one ended a word.
bool WordSplitter::take_ascii() {
  for (; at_ < text_.size() && is_ascii(text_[at_]); ++at_) {
    if (at_ + 1 < text_.size() && !is_ascii(text_[at_ + 1]) && folder_.combines(text_, at_ + 1)) break;
    if (is_ascii_word_char(text_[at_])) {
      if (size_ == 0) begin_ = at_;
      end_ = at_ + 1;
      const char lower = static_cast<char>(text_[at_] | 0x20);
      append(&lower, 1);
    } else if (size_ > 0) {
      return true;
    }
  }
  return false;
}

bool WordSplitter::finish_word() {
  if (size_ > kMaxWordBytes) {
    const std::string tail = fmt::format("#{:016x}", hash(word()));
    for (size_ = kLongWordPrefix; (buffer_[size_] & 0xC0) == 0x80;) --size_;
    append(tail.data(), tail.size());
  }
  return size_ > 0;
}

bool WordSplitter::next() {
  unspaced_ = false;
  if (pending_.empty() && next_plain_word()) return true;
  size_ = 0;
  while (!take_pending() && !take_ascii() && at_ < text_.size()) {
    cluster_begin_ = at_;
    pending_ = folder_.fold_cluster(text_, at_);
  }
  return finish_word();
}

std::vector<std::string> WordSplitter::split(std::string_view text) {
  std::vector<std::string> words;
  for (reset(text); next();) words.emplace_back(word());
  return words;
}

}  // namespace xylem::indexfmt
