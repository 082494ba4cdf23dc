#include "reader/search/query/fuzzy.h"

#include "reader/matching/edit_distance.h"

namespace xylem::reader::search {

using namespace indexfmt;

void add_near_words(Corpus& corpus, Vocabulary& vocabulary, std::string_view word, uint32_t most_edits,
                    NearWords& found) {
  EditTable table(word);
  MergedCursor keys = corpus.dictionaries().cursor(Dictionary::words);
  std::vector<KeyKind> kinds{KeyKind::spelling};
  kinds.insert(kinds.end(), vocabulary.kinds().begin(), vocabulary.kinds().end());
  for (const KeyKind kind : kinds) {
    const std::string all = make_key(kind);
    for (keys.seek(all); keys.within(all); corpus.poll()) {
      const auto [other, spelling] = split_pointer_key(keys.key());
      if (const size_t hopeless = table.hopeless_prefix(other, most_edits)) {
        keys.seek(prefix_range(keys.key().substr(0, all.size() + hopeless)).end);
        continue;
      }
      if (table.distance() <= most_edits && vocabulary.forms().is_plain(other))
        found.emplace(kind == KeyKind::spelling ? spelling : other, table.distance());
      keys.next();
    }
  }
}

}  // namespace xylem::reader::search
