// Finds what the dictionaries hold of each token: its words, and the keys of its values.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "indexfmt/lists/keys.h"
#include "indexfmt/text/path_rules.h"
#include "indexfmt/text/running_text.h"
#include "indexfmt/text/words.h"
#include "pipeline/analysis/raw_token.h"
#include "pipeline/analysis/type_table.h"

namespace xylem::pipeline {

/// For each token in order: `begin_token`, what it holds, `end_token`.
class AnalysisSink {
 public:
  virtual ~AnalysisSink() = default;

  virtual void begin_token(const RawToken& token) = 0;
  virtual void word(KeyKind kind, std::string_view word) = 0;
  virtual void value(std::string_view key) = 0;
  virtual void attribute(PathId path) = 0;
  virtual void end_token(const RawToken& token) = 0;

  /// All that the splitter has left.
  virtual void words(KeyKind kind, indexfmt::WordSplitter& splitter) {
    while (splitter.next()) word(kind, splitter.word());
  }
};

/// A word may run on through inline elements, so a token may be held back until a later one is pushed.
class Analyzer {
 public:
  Analyzer(const indexfmt::TextSettings& settings, TypeTable& types);

  /// Begins a sequence of tokens, which need not be balanced.
  void start(AnalysisSink& sink);
  void push(const RawToken& token);

  /// Hands over what is held back.
  void finish();

  /// Whether no word can run on past the start or the end of this token, whatever stands next to it.
  bool breaks_before(const RawToken& token) { return running_.breaks_before(token.token, token.markup()); }
  bool breaks_after(const RawToken& token) { return running_.breaks_after(token.token, token.markup()); }

 private:
  struct Held {
    Token token;
    indexfmt::Step step;
    size_t offset;  // of its source and aside in held_bytes_
    size_t source_size;
    size_t aside_size;
    size_t text_end;  // in the running text
  };

  bool may_begin_word(const RawToken& token);
  PathId owner_path(Token token) const;
  void emit(const RawToken& token, bool with_words);
  void emit_start(const RawToken& token);
  void emit_words(std::string_view text, indexfmt::PathTraits traits, KeyKind kind);
  void hold(const RawToken& token);
  size_t carrier_of_word(size_t first) const;

  TypeTable& types_;
  const PathSummary& summary_;
  indexfmt::PathRules rules_;
  uint32_t format_version_;
  indexfmt::WordSplitter splitter_;
  AnalysisSink* sink_ = nullptr;

  // An element's value is listed at its end, if all it holds is one text.
  bool after_start_ = false;
  bool has_value_ = false;
  std::string value_key_;

  std::vector<Held> held_;
  std::string held_bytes_;
  indexfmt::RunningText running_;
  indexfmt::WordSplitter held_splitter_;

  std::string scratch_;
  std::string html_scratch_;
  std::string key_;
};

}  // namespace xylem::pipeline
