// Appends analysed tokens to the tape, lists their words and values, and counts what ranking needs.
#pragma once

#include <array>
#include <functional>
#include <string>
#include <vector>

#include "indexfmt/text/word_forms.h"
#include "pipeline/analysis/analyzer.h"
#include "pipeline/inversion/posting_queue.h"
#include "pipeline/segments/segment_builder.h"

namespace xylem::pipeline {

enum class StretchKind {
  document,        ///< a new document, which is never split between segments
  large_document,  ///< a new one that may be, and that adds to no word's count of documents
  copy,            ///< a whole version whose statistics are counted already
  delta,           ///< tokens whose statistics the edit counts
};

class Inverter : public AnalysisSink {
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
  void value(std::string_view key) override;
  void attribute(PathId path) override;
  void end_token(const RawToken& token) override;

 private:
  struct OpenElement {
    PathId path;
    size_t words;  // of its own, in own_words_ or on their way there
    size_t compact_at;
  };

  /// The end of an element that has words of its own.
  struct QueuedEnd {
    size_t words_before;  // in the queue
    size_t words;
  };

  bool has_heavy_words(const indexfmt::Token& token);
  void push_word(KeyKind kind, std::string_view word, bool is_own);
  void flush();
  void flush_words();
  TermId counted_term(TermId id);
  void close_element();
  void count_element(size_t words);
  void drop_repeated_words();

  const PathSummary& summary_;
  std::function<void()> make_room_;
  indexfmt::WordForms forms_;
  indexfmt::Weights listed_weights_;
  std::vector<double> path_weights_;  // by those, for as many paths as were met
  SegmentBuilder* builder_ = nullptr;
  PostingQueue words_;
  PostingQueue values_;

  StretchKind kind_ = StretchKind::document;
  bool is_in_run_ = false;
  bool counts_ = false;
  Offsets stretch_begin_;
  Level least_level_ = 0;

  uint32_t next_position_ = 0;  // in the lane of the current token's words
  uint32_t token_words_ = 0;
  bool token_exact_ = false;
  bool token_heavy_ = false;

  // A word counts once for each element that has it of its own. Those of the open elements wait here, and are
  // counted when their element ends.
  std::vector<OpenElement> open_;
  std::vector<Term*> own_words_;
  std::array<bool, PostingQueue::kCapacity> is_own_word_{};  // for each in the queue
  std::vector<QueuedEnd> queued_ends_;
  uint32_t element_mark_ = 0;
  uint32_t document_mark_ = 0;
};

}  // namespace xylem::pipeline
