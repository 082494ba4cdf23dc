// A segment in memory: the stretch of the tape since the last one, with its dictionaries and catalog records.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "indexfmt/catalog/stretches.h"
#include "indexfmt/segment/segment.h"
#include "pipeline/analysis/raw_token.h"
#include "pipeline/inversion/word_lister.h"
#include "pipeline/segments/block_compressor.h"
#include "pipeline/segments/token_lister.h"

namespace xylem::pipeline {

/// Words, values and tokens are each listed in a stage of their own.
struct BuilderStages {
  /// For a builder that may take so much memory.
  BuilderStages(uint64_t memory, unsigned threads);

  RelayPlan words;
  RelayPlan values;
  RelayPlan tokens;
};

class SegmentBuilder {
 public:
  /// All changes to statistics in it belong to `commit`.
  SegmentBuilder(const indexfmt::Marks& begin, CommitNumber commit, const indexfmt::TextSettings& settings,
                 const BuilderStages& stages, Workers& workers);

  const indexfmt::Marks& begin() const { return coverage_.begin; }

  /// Of the tape in this segment so far; and the place on the tape that follows it.
  const Offsets& size() const { return tokens_.size(); }
  Offsets tape_end() const { return begin().tape + size(); }

  WordLister& words() { return words_; }

  /// Lists a key for the token that is added next.
  void add_value(std::string_view key) {
    value_relay_.chunk().push(key, static_cast<uint32_t>(size().tokens()));
    if (value_relay_.chunk().is_full()) value_relay_.pass();
  }

  void add_token(const RawToken& token, Level level, uint32_t words, bool exact) {
    const Token stored{token.token.path, token.token.kind, token.token.from_entity, exact};
    tokens_.add(
        stored, level,
        {static_cast<uint32_t>(token.source.size()), static_cast<uint32_t>(token.aside.size()), words},
        token.step);
    if (source_ahead_ >= token.source.size()) {
      source_ahead_ -= token.source.size();
    } else {
      source_.append(token.source);
    }
    if (!token.aside.empty()) asides_.append(token.aside);
  }

  /// Takes the source of the tokens to come at once, which is faster. They must all go into this segment.
  void add_source_ahead(std::string_view bytes);

  /// Adds tokens of no bytes, which belong to no document, until their last block is full.
  void fill_token_block();

  void set_block_size(size_t bytes);

  /// Changes the number of a path's nodes, and of the scored words that its elements have of their own.
  void count_nodes(PathId path, int64_t change) { tally_of(path).first += change; }
  void count_words(PathId path, int64_t change) { tally_of(path).second += change; }
  void count_elements_with_words(int64_t change) { elements_with_words_ += change; }

  DocumentId add_document(const indexfmt::DocumentRow& row);
  void add_stretch(const indexfmt::StretchRow& row);

  /// A later value replaces an earlier one.
  void put(std::string key, std::string value);

  std::string& piece_nodes() { return piece_nodes_; }

  bool empty() const { return size().tokens() == 0 && catalog_.empty(); }
  size_t memory() const;

  /// Ends the adding. After this the builder no longer needs the summary, and may go to another thread.
  const indexfmt::Coverage& seal(const PathSummary& summary);

  /// `first_file` is the segment's own number.
  indexfmt::Coverage write(indexfmt::SegmentWriter& segment, uint64_t first_file);

 private:
  indexfmt::Tally& tally_of(PathId path) {
    if (raw(path) >= path_tallies_.size()) path_tallies_.resize(raw(path) + 1);
    return path_tallies_[raw(path)];
  }
  void tally_names(const PathSummary& summary);
  void write_catalog(indexfmt::Sink& sink);

  indexfmt::Coverage coverage_;
  Workers& workers_;
  BlockCompressor source_;
  size_t source_ahead_ = 0;
  BlockCompressor asides_;
  TokenLister tokens_;
  WordLister words_;
  alignas(64) TermTable values_;  // the relay's consumer's
  alignas(64) Relay<PostingChunk> value_relay_;
  std::vector<indexfmt::Tally> path_tallies_;
  int64_t elements_with_words_ = 0;

  indexfmt::Sink document_sink_;
  indexfmt::TableWriter documents_;
  DocumentSpans spans_;
  indexfmt::Sink stretch_sink_;
  indexfmt::TableWriter stretches_;
  std::string piece_nodes_;
  std::vector<std::pair<std::string, std::string>> catalog_;
  size_t catalog_bytes_ = 0;
  std::string summary_;
};

}  // namespace xylem::pipeline
