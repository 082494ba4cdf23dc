// Says where each document's words lie in a segment, so that positions can be grouped into document lists.
#pragma once

#include <vector>

#include "indexfmt/catalog/stretches.h"
#include "indexfmt/common_names.h"
#include "indexfmt/lists/document_map.h"
#include "indexfmt/lists/keys.h"

namespace xylem::pipeline {

/// The documents of a segment, in each lane of words.
class DocumentSpans {
 public:
  /// `begin` is the segment's place on the tape.
  void add(const indexfmt::DocumentRow& row, const Offsets& begin);

  /// Ends the adding.
  void finish();

  /// Null for the kinds that get no document list.
  const indexfmt::DocumentMap* of(KeyKind kind) const;

 private:
  std::vector<indexfmt::DocumentSpan> words_;
  std::vector<indexfmt::DocumentSpan> attribute_words_;
  indexfmt::DocumentMap word_map_;
  indexfmt::DocumentMap attribute_word_map_;
};

}  // namespace xylem::pipeline
