#include "pipeline/inversion/document_spans.h"

#include <algorithm>
#include <utility>

namespace xylem::pipeline {

using namespace indexfmt;

void DocumentSpans::add(const DocumentRow& row, const Offsets& begin) {
  for (const Lane lane : {Lane::words, Lane::attribute_words}) {
    std::vector<DocumentSpan>& spans = lane == Lane::words ? words_ : attribute_words_;
    DocumentSpan span{std::max(row.stretch.begin[lane], begin[lane]) - begin[lane]};
    if (!row.is_large) {
      span.size = static_cast<uint32_t>(row.stretch.size[lane]);
      span.length = static_cast<uint32_t>(row.stretch.size.scored_words());
    }
    // Most indexes have no words in attributes, and need no memory for them.
    if (lane == Lane::attribute_words && spans.empty()) {
      if (span.size == 0) return;
      spans.resize(words_.size() - 1);
    }
    spans.push_back(span);
  }
}

void DocumentSpans::finish() {
  word_map_ = DocumentMap(std::move(words_));
  attribute_word_map_ = DocumentMap(std::move(attribute_words_));
}

const DocumentMap* DocumentSpans::of(KeyKind kind) const {
  if (kind == KeyKind::word || kind == KeyKind::heavy_word) return &word_map_;
  return kind == KeyKind::attribute_word ? &attribute_word_map_ : nullptr;
}

}  // namespace xylem::pipeline
