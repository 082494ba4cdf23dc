#include "tools/xylem/reading/word_diff.h"

#include <algorithm>
#include <cctype>
#include <span>

namespace xylem::tools {
namespace {

constexpr size_t kContextBytes = 36;

/// Texts that differ in more words are shown as replaced. Time and memory grow with the square of this.
constexpr std::ptrdiff_t kMostEdits = 2000;

struct DiffWord {
  std::string_view text;
  bool follows_space = false;
};

using DiffWords = std::span<const DiffWord>;

/// Old words [old_begin, old_end) gave way to new ones.
struct Replacement {
  size_t old_begin;
  size_t old_end;
  size_t new_begin;
  size_t new_end;
};

/// A word is a run of letters and digits. Any other character stands alone, and so does one of a script that
/// is written without spaces.
std::vector<DiffWord> cut_into_words(std::string_view text) {
  const auto joins = [&](size_t i) {
    const auto lead = static_cast<unsigned char>(text[i]);
    const bool is_punctuation_or_han = lead >= 0xE2 && lead <= 0xE9;
    return lead < 0x80 ? std::isalnum(lead) != 0 : !is_punctuation_or_han;
  };
  std::vector<DiffWord> words;
  for (size_t end = 0;;) {
    const size_t begin = text.find_first_not_of(" \t\r\n", end);
    if (begin == std::string_view::npos) return words;
    const bool follows_space = begin > end;
    for (end = begin + 1; end < text.size() && ((text[end] & 0xC0) == 0x80 || (joins(begin) && joins(end)));)
      ++end;
    words.push_back({text.substr(begin, end - begin), follows_space});
  }
}

/// The fewest changes, by E. Myers, "An O(ND) difference algorithm and its variations" (1986).
/// `reached[d][i]` is how far into `a` one gets with d edits, i of them removals.
std::vector<Replacement> replacements(DiffWords a, DiffWords b) {
  std::vector<std::vector<std::ptrdiff_t>> reached;
  const auto ends_in_removal = [&](std::ptrdiff_t d, std::ptrdiff_t i) {
    return i == d || (i > 0 && reached[d - 1][i - 1] >= reached[d - 1][i]);
  };
  const auto trace_back = [&](std::ptrdiff_t d, std::ptrdiff_t i) {
    std::vector<Replacement> found;
    for (; d > 0; --d) {
      const bool removes = ends_in_removal(d, i);
      i -= removes ? 1 : 0;
      const auto x = static_cast<size_t>(reached[d - 1][i]);
      const size_t y = x - static_cast<size_t>(2 * i - (d - 1));
      Replacement step{x, x + (removes ? 1 : 0), y, y + (removes ? 0 : 1)};
      if (!found.empty() && found.back().old_begin == step.old_end) {
        step = {x, found.back().old_end, y, found.back().new_end};
        found.pop_back();
      }
      found.push_back(step);
    }
    std::ranges::reverse(found);
    return found;
  };
  for (std::ptrdiff_t d = 0; d <= kMostEdits && !a.empty() && !b.empty(); ++d) {
    reached.emplace_back(d + 1);
    for (std::ptrdiff_t i = 0; i <= d; ++i) {
      std::ptrdiff_t x = d == 0 ? 0 : ends_in_removal(d, i) ? reached[d - 1][i - 1] + 1 : reached[d - 1][i];
      std::ptrdiff_t y = x - (2 * i - d);
      for (; x < std::ssize(a) && y < std::ssize(b) && a[x].text == b[y].text; ++y) ++x;
      reached[d][i] = x;
      if (x == std::ssize(a) && y == std::ssize(b)) return trace_back(d, i);
    }
  }
  if (a.empty() && b.empty()) return {};
  return {{0, a.size(), 0, b.size()}};
}

std::string text_of(DiffWords words) {
  std::string text;
  for (const DiffWord& word : words)
    text.append(word.follows_space && !text.empty() ? " " : "").append(word.text);
  return text;
}

/// How many words from `word` on make up the context of a change.
template <class Iterator>
size_t context_size(Iterator word, Iterator end) {
  size_t count = 0;
  for (size_t bytes = 0; word != end && bytes < kContextBytes; ++word, ++count)
    bytes += word->text.size() + 1;
  return count;
}

}  // namespace

std::vector<DiffLine> word_diff(std::string_view before, std::string_view after) {
  const std::vector<DiffWord> old_words = cut_into_words(before);
  const std::vector<DiffWord> new_words = cut_into_words(after);
  std::vector<DiffLine> lines;
  const auto add = [&](DiffPart::Kind kind, DiffWords words) {
    if (words.empty()) return;
    DiffLine& line = lines.back();
    const bool replaces =
        kind == DiffPart::Kind::added && !line.empty() && line.back().kind == DiffPart::Kind::removed;
    if (words.front().follows_space && !line.empty() && !replaces) line.push_back({.text = " "});
    line.push_back({kind, text_of(words)});
  };
  const auto add_context = [&](DiffWords same, bool change_follows) {
    const size_t head = lines.empty() ? 0 : context_size(same.begin(), same.end());
    const size_t tail = change_follows ? context_size(same.rbegin(), same.rend()) : 0;
    const bool is_cut = head + tail < same.size();
    if (is_cut && head > 0) {
      add(DiffPart::Kind::same, same.first(head));
      lines.back().push_back({.text = " …"});
    }
    if (change_follows && (is_cut || lines.empty())) lines.emplace_back();
    if (change_follows && is_cut) lines.back().push_back({.text = "…"});
    if (!lines.empty()) add(DiffPart::Kind::same, is_cut ? same.last(tail) : same);
  };
  size_t done = 0;
  for (const Replacement& change : replacements(old_words, new_words)) {
    add_context(DiffWords(new_words).first(change.new_begin).subspan(done), true);
    add(DiffPart::Kind::removed, DiffWords(old_words).first(change.old_end).subspan(change.old_begin));
    add(DiffPart::Kind::added, DiffWords(new_words).first(change.new_end).subspan(change.new_begin));
    done = change.new_end;
  }
  add_context(DiffWords(new_words).subspan(done), false);
  return lines;
}

}  // namespace xylem::tools
