// Appends analysed tokens to the tape, lists their words and values, and counts what ranking needs.
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "indexfmt/text/stemmer.h"
#include "pipeline/analysis/analyzer.h"
#include "pipeline/build/segment_builder.h"

namespace xylem::pipeline {

enum class RunKind {
  document,        ///< a new document, which is never split between segments
  large_document,  ///< a new one that may be, and that adds to no word's count of documents
  copy,            ///< a whole version whose statistics are counted already
  delta,           ///< tokens whose statistics the edit counts
};

class Inverter : public AnalysisSink {
 public:
  /// `make_room` is called between the tokens of runs that may be split, and may start another segment.
  Inverter(const TextSettings& settings, const PathSummary& summary, std::function<void()> make_room);

  /// Goes on in another segment. The old builder must still be alive.
  void move_to(SegmentBuilder& builder);

  void begin_run(RunKind kind);
  Extent end_run();

  /// The least level among the run's tokens.
  Level least_level() const { return least_level_; }

  void begin_token(const RawToken& token) override;
  void word(KeyKind kind, std::string_view word) override;
  void value(std::string_view key) override;
  void attribute(PathId path) override;
  void end_token(const RawToken& token) override;

 private:
  struct OpenElement {
    PathId path;
    size_t first_word;  // in own_words_
    size_t compact_at;
  };

  struct QueuedWord {
    uint64_t hash;
    KeyKind kind;
    uint8_t size;
    std::array<char, kMaxWordBytes> bytes;
  };

  void add_queued_words();
  void add_word(const QueuedWord& queued);
  Term& counted_term(KeyKind kind, std::string_view word, Term& term);
  void close_element();
  void drop_repeated_words();

  const PathSummary& summary_;
  std::function<void()> make_room_;
  std::optional<Stemmer> stemmer_;
  SegmentBuilder* builder_ = nullptr;
  TermTable* words_ = nullptr;

  RunKind kind_ = RunKind::document;
  bool counts_ = false;
  Offsets run_begin_;
  Level least_level_ = 0;

  // The words of a token wait here, so that their look-ups overlap.
  std::array<QueuedWord, 32> queue_;
  size_t queued_ = 0;

  uint32_t next_position_ = 0;  // in the lane of the current token's words
  uint32_t token_words_ = 0;
  bool token_exact_ = false;

  // A word counts once for each element that has it of its own. Those of the open elements wait here, and are
  // counted when their element ends.
  std::vector<OpenElement> open_;
  std::vector<Term*> own_words_;
  uint32_t element_mark_ = 0;
  uint32_t document_mark_ = 0;
};

}  // namespace xylem::pipeline
