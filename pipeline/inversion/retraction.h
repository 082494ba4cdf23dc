// Takes a whole version of a small document out of the statistics: the reverse of what the inverter counts
// for a new one. An update of many records does little else, so words are stemmed once and then known by
// sight.
#pragma once

#include <optional>
#include <vector>

#include "indexfmt/text/word_forms.h"
#include "pipeline/analysis/analyzer.h"
#include "pipeline/segments/segment_builder.h"

namespace xylem::pipeline {

class Retraction : private AnalysisSink {
 public:
  /// It keeps about `memory` bytes between documents.
  Retraction(const indexfmt::TextSettings& settings, size_t memory) : forms_(settings), memory_(memory) {}

  /// REQUIRES: `tokens` are a whole document that is counted among its words' documents.
  void retract(TokenSequence& tokens, Analyzer& analyzer, SegmentBuilder& builder);

 private:
  struct OpenElement {
    PathId path;
    size_t first_word;  // in own_words_
  };

  void begin_token(const RawToken& token) override;
  void word(KeyKind kind, std::string_view word) override;
  void value(std::string_view) override {}
  void attribute(PathId path) override { builder_->count_nodes(path, -1); }
  void end_token(const RawToken&) override {}
  void close_element();

  indexfmt::WordForms forms_;
  size_t memory_;
  std::optional<TermTable> known_;  // words, and the terms that they are counted as
  SegmentBuilder* builder_ = nullptr;
  std::vector<OpenElement> open_;
  std::vector<Term*> own_words_;    // of the open elements
  std::vector<Term*> in_document_;  // each once; its `count` is that of the elements that have it
  uint32_t element_mark_ = 0;
  std::string key_;
};

}  // namespace xylem::pipeline
