// The words of some parts of the text, counted by reading it. Memory grows with the number of different
// words.
#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "reader/search/concordance/match_cursor.h"
#include "reader/search/concordance/word_count.h"
#include "reader/search/concordance/written_words.h"
#include "reader/search/query/targets.h"
#include "reader/search/ranking/top_hits.h"

namespace xylem::reader::search {

class TextWords {
 public:
  /// Counts only words whose keys begin with `prefix`. The lexicon must outlive it.
  TextWords(Lexicon& lexicon, std::string prefix)
      : lexicon_(lexicon), prefix_(std::move(prefix)), words_(lexicon.settings()) {}

  /// So many words on each side of the cursor's match. REQUIRES: matches come in order.
  void add_around(const MatchCursor& matches, uint64_t window);

  /// All words of the targets, of which there are some for each corpus. One in nested targets counts once.
  void add(std::span<const Targets> targets);

  uint64_t count_of(const std::string& key) const;

  /// In no certain order.
  std::vector<WordCount> take() &&;

 private:
  struct Entry {
    uint64_t count = 0;
    uint64_t documents = 0;
    Place last_document;
    WrittenForm written;
  };

  void add(size_t corpus, DocumentView& view, const Element& scope, WordRange range);
  void add(size_t corpus, DocumentView& view, const Element& scope);
  void add(size_t corpus, const Targets& targets);

  Lexicon& lexicon_;
  std::string prefix_;
  WrittenWords words_;
  std::unordered_map<std::string, Entry> entries_;
};

}  // namespace xylem::reader::search
