#pragma once

#include <vector>

#include "indexfmt/catalog/stretches.h"
#include "indexfmt/lists/document_map.h"
#include "indexfmt/lists/keys.h"

namespace xylem::pipeline {

using namespace indexfmt;

/// The documents of a segment, in each lane of words.
class DocumentSpans {
 public:
  /// `begin` is the segment's place on the tape.
  void add(const DocumentRow& row, const Offsets& begin);

  /// Ends the adding.
  void finish();

  /// Null for the kinds that get no document list.
  const DocumentMap* of(KeyKind kind) const;

 private:
  std::vector<DocumentSpan> words_;
  std::vector<DocumentSpan> attribute_words_;
  DocumentMap word_map_;
  DocumentMap attribute_word_map_;
};

}  // namespace xylem::pipeline
