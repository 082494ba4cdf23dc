// Lists the words of a segment, and counts the elements and the documents that have each.
#pragma once

#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "indexfmt/text/word_forms.h"
#include "pipeline/inversion/posting_chunk.h"
#include "pipeline/runtime/relay.h"

namespace xylem::pipeline {

class WordLister {
 public:
  /// How a word is counted. They add up.
  enum Role : uint32_t {
    kUncounted = 0,
    kOwn = 1,              ///< it is a scored word of the innermost open element
    kFirstOfElement = 2,   ///< and the first such
    kFirstOfDocument = 4,  ///< and the first of any element of its document
    kCountsDocuments = 8,  ///< with that: the document is not large
  };

  WordLister(const indexfmt::TextSettings& settings, RelayPlan plan);

  /// 16 bytes can be read from the start of `word`.
  void add(KeyKind kind, std::string_view word, uint32_t position, uint32_t role) {
    relay_.chunk().push_word(kind, word, position, std::exchange(ends_, 0) << kRoleBits | role);
    if (relay_.chunk().is_full()) relay_.pass();
  }

  /// Ends the innermost of the elements that have had an own word.
  void end_element() { ++ends_; }

  /// Takes over the elements that are still open in the segment before. REQUIRES: it has no word yet.
  void go_on_from(WordLister& before);

  /// With all that was added. The caller may change it until the next word.
  TermTable& table();

  size_t memory() const { return relay_.memory(); }

 private:
  static constexpr unsigned kRoleBits = 4;

  /// One that has own words.
  struct OpenElement {
    size_t first_word;  // in own_words_
    size_t compact_at;
  };

  void count(std::span<const PostingChunk::Posting> batch, std::span<const TermId> ids);
  TermId counted_term(TermId id);
  void close_elements(uint32_t count);
  void drop_repeated_words();

  alignas(64) TermTable table_;
  indexfmt::WordForms forms_;

  // A word counts once for each element that has it of its own. Those of the open elements wait here, and are
  // counted when their element ends.
  std::vector<OpenElement> open_;
  std::vector<Term*> own_words_;
  uint32_t element_mark_ = 0;
  uint32_t document_mark_ = 0;
  bool counts_documents_ = false;

  // All above is the consumer's.
  alignas(64) uint32_t ends_ = 0;  // since the last word
  Relay<PostingChunk> relay_;
};

}  // namespace xylem::pipeline
