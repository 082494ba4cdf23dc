// Reads the text that some word positions stand for.
#pragma once

#include "reader/search/cursors/element.h"
#include "reader/search/query/profile.h"
#include "reader/search/snippets/passage.h"

namespace xylem::reader::search {

/// The positions [begin, end) of a lane of words.
struct WordRange {
  Lane lane = Lane::words;
  uint64_t begin = 0;
  uint64_t end = 0;

  /// With up to so many more on each side, inside `scope`.
  WordRange widened(uint64_t words, const Element& scope) const {
    return {lane, std::max(begin, scope.begin[lane] + words) - words, std::min(end + words, scope.end[lane])};
  }
};

enum class Reach { range, whole_tokens };

/// Has the words of `range`, and one more on each side where `scope` has one, so that the punctuation between
/// is known. It reads only the tokens that hold them, and their neighbours. With Reach::whole_tokens it keeps
/// all later words that it has read.
Passage read_passage(DocumentView& view, Profile& profile, const Element& scope, WordRange range,
                     Reach reach = Reach::range);

/// For many ranges, mostly in order. Where they lie close together it reads ahead, so that no text is read
/// twice; where they are far apart it reads no more than each needs.
class PassageReader {
 public:
  /// The result is valid until the next call.
  const Passage& read(DocumentView& view, Profile& profile, const Element& scope, WordRange range);

 private:
  const Corpus* corpus_ = nullptr;
  uint64_t view_serial_ = 0;
  TokenIndex scope_ = 0;
  std::array<Passage, kWordLanes.size()> passages_;
  uint64_t ahead_ = 0;
};

/// The path of the attribute that holds a position of Lane::attribute_words.
PathId attribute_holding(DocumentView& view, Profile& profile, uint64_t position);

}  // namespace xylem::reader::search
