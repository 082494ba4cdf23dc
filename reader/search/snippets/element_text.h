// Reads the text that some word positions stand for.
#pragma once

#include <string>
#include <vector>

#include "reader/search/query/profile.h"

namespace xylem::reader::search {

/// Text with its white space collapsed and nothing of `skip` elements.
struct Passage {
  struct Word {
    size_t begin;
    size_t end;
  };

  std::string text;
  std::vector<Word> words;  ///< one for each position
};

/// Of the positions [begin, end) of a lane of words. It reads only the tokens that hold them, and their
/// neighbours.
Passage read_passage(DocumentView& view, Profile& profile, Lane lane, uint64_t begin, uint64_t end);

/// The path of the attribute that holds a position of Lane::attribute_words.
PathId attribute_holding(DocumentView& view, Profile& profile, uint64_t position);

}  // namespace xylem::reader::search
