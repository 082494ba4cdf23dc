#include "reader/search/query/fuzzy.h"

#include "reader/matching/edit_distance.h"

namespace xylem::reader::search {

using namespace indexfmt;

void add_near_words(Corpus& corpus, const Vocabulary& vocabulary, std::string_view word, uint32_t most_edits,
                    NearWords& found) {
  EditTable table(word);
  MergedCursor keys = corpus.dictionaries().cursor(Dictionary::words);
  for (const KeyKind kind : vocabulary.kinds()) {
    const std::string all = make_key(kind);
    for (keys.seek(all); keys.within(all); corpus.poll()) {
      const std::string_view other = keys.key().substr(all.size());
      if (const size_t hopeless = table.hopeless_prefix(other, most_edits)) {
        keys.seek(prefix_range(keys.key().substr(0, all.size() + hopeless)).end);
        continue;
      }
      if (table.distance() <= most_edits) found.emplace(other, table.distance());
      keys.next();
    }
  }
}

}  // namespace xylem::reader::search
