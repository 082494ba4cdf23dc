// Says where each document's words lie in a segment, so that positions can be grouped into document lists.
#pragma once

#include <vector>

#include "indexfmt/catalog/stretches.h"
#include "indexfmt/common_names.h"
#include "indexfmt/lists/document_map.h"
#include "indexfmt/lists/keys.h"

namespace xylem::pipeline {

/// The first versions and the runs of a segment, in each lane of words.
class DocumentSpans {
 public:
  /// `begin` is the segment's place on the tape.
  void add(const indexfmt::DocumentRow& row, const Offsets& begin);
  void add(const indexfmt::StretchRow& row, const Offsets& begin);

  /// Ends the adding.
  void finish();

  /// Null for the kinds that get no document list.
  const indexfmt::DocumentMaps* of(KeyKind kind) const;

 private:
  /// The rows of one table.
  struct Spans {
    void add(const Extent& stretch, bool is_listed, const Offsets& begin);

    std::vector<indexfmt::DocumentSpan> words;
    std::vector<indexfmt::DocumentSpan> attribute_words;
  };

  Spans first_versions_;
  Spans runs_;
  indexfmt::DocumentMaps word_maps_;
  indexfmt::DocumentMaps attribute_word_maps_;
};

}  // namespace xylem::pipeline
