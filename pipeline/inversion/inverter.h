// Appends analysed tokens to the tape, lists their words and values, and counts what ranking needs.
#pragma once

#include <functional>
#include <vector>

#include "pipeline/analysis/analyzer.h"
#include "pipeline/segments/segment_builder.h"

namespace xylem::pipeline {

enum class StretchKind {
  document,        ///< a new document, which is never split between segments
  large_document,  ///< a new one that may be, and that adds to no word's count of documents
  copy,            ///< a whole version whose statistics are counted already
  delta,           ///< tokens whose statistics the edit counts
};

class Inverter final : public AnalysisSink {
 public:
  /// `make_room` is called between the tokens of stretches that may be split, and may start another segment.
  Inverter(const indexfmt::Settings& settings, const PathSummary& summary, std::function<void()> make_room);

  /// Goes on in another segment. The old builder must still be alive.
  void move_to(SegmentBuilder& builder);

  void begin_stretch(StretchKind kind);
  Extent end_stretch();
  bool is_in_stretch() const { return is_in_run_; }

  /// The least level among the stretch's tokens.
  Level least_level() const { return least_level_; }

  void begin_token(const RawToken& token) override;
  void word(KeyKind kind, std::string_view word) override;
  void words(KeyKind kind, indexfmt::WordSplitter& splitter) override;
  void value(std::string_view key) override;
  void attribute(PathId path) override;
  void end_token(const RawToken& token) override;

 private:
  struct OpenElement {
    PathId path;
    bool has_words;  // scored ones of its own
  };

  bool has_heavy_words(const indexfmt::Token& token);
  uint32_t role_of_first_word();

  const PathSummary& summary_;
  std::function<void()> make_room_;
  indexfmt::Weights listed_weights_;
  std::vector<double> path_weights_;  // by those, for as many paths as were met
  SegmentBuilder* builder_ = nullptr;

  StretchKind kind_ = StretchKind::document;
  bool is_in_run_ = false;
  bool counts_ = false;
  Offsets stretch_begin_;
  Level least_level_ = 0;

  uint32_t next_position_ = 0;  // in the lane of the current token's words
  indexfmt::Token token_;
  uint32_t token_words_ = 0;
  bool token_exact_ = false;
  bool token_heavy_ = false;

  std::vector<OpenElement> open_;  // only while it counts
  bool stretch_has_words_ = false;
};

}  // namespace xylem::pipeline
