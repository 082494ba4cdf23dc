#include "reader/search/concordance/written_words.h"

#include "reader/search/concordance/word_count.h"

namespace xylem::reader::search {

WordRange WrittenWords::widened(DocumentView& view, Profile& profile, const Element& scope, WordRange range,
                                uint64_t words) {
  if (!has_runs_) return range.widened(words, scope);
  // Only text without blanks, which is no Korean, has longer runs; it is cut.
  constexpr uint64_t kMostSyllables = 24;
  const WordRange limits = range.widened((words + 1) * kMostSyllables, scope);
  const Passage& passage = read(view, profile, scope, limits);
  for (uint64_t more = 0; more <= words; ++more) {
    if (more > 0 && range.begin > limits.begin) --range.begin;
    if (more > 0 && range.end < limits.end) ++range.end;
    while (range.begin > limits.begin && goes_on(passage, range.begin)) --range.begin;
    while (range.end < limits.end && goes_on(passage, range.end)) ++range.end;
  }
  return range;
}

void WrittenWords::for_each(
    DocumentView& view, Profile& profile, const Element& scope, WordRange range,
    const std::function<void(const std::string& key, std::string_view written)>& visit) {
  if (range.begin >= range.end) return;
  const Passage& passage = read(view, profile, scope, range);
  std::string key;
  uint64_t first = range.begin;
  uint64_t next = range.begin;
  passage.for_each_word(range.begin, range.end, profile.splitter, [&](std::string_view spelling) {
    key += word_key(profile.forms, spelling);
    if (++next < range.end && goes_on(passage, next)) return;
    visit(key, passage.bytes(passage[first].begin, passage[next - 1].end));
    key.clear();
    first = next;
  });
}

}  // namespace xylem::reader::search
