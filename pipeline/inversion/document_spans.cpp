#include "pipeline/inversion/document_spans.h"

#include <algorithm>
#include <utility>

namespace xylem::pipeline {

using namespace indexfmt;

void DocumentSpans::Spans::add(const Extent& stretch, bool is_listed, const Offsets& begin) {
  for (const Lane lane : {Lane::words, Lane::attribute_words}) {
    std::vector<DocumentSpan>& spans = lane == Lane::words ? words : attribute_words;
    DocumentSpan span{std::max(stretch.begin[lane], begin[lane]) - begin[lane]};
    if (is_listed) {
      span.size = static_cast<uint32_t>(stretch.size[lane]);
      span.length = static_cast<uint32_t>(stretch.size.scored_words());
    }
    // Most indexes have no words in attributes, and need no memory for them.
    if (lane == Lane::attribute_words && spans.empty()) {
      if (span.size == 0) return;
      spans.resize(words.size() - 1);
    }
    spans.push_back(span);
  }
}

void DocumentSpans::add(const DocumentRow& row, const Offsets& begin) {
  first_versions_.add(row.stretch, !row.is_large, begin);
}

void DocumentSpans::add(const StretchRow& row, const Offsets& begin) {
  runs_.add(row.stretch, is_listed_run(row.stretch, begin), begin);
}

void DocumentSpans::finish() {
  word_maps_ = {DocumentMap(std::move(first_versions_.words)), DocumentMap(std::move(runs_.words))};
  attribute_word_maps_ = {DocumentMap(std::move(first_versions_.attribute_words)),
                          DocumentMap(std::move(runs_.attribute_words))};
}

const DocumentMaps* DocumentSpans::of(KeyKind kind) const {
  if (kind == KeyKind::word || kind == KeyKind::heavy_word) return &word_maps_;
  return kind == KeyKind::attribute_word ? &attribute_word_maps_ : nullptr;
}

}  // namespace xylem::pipeline
