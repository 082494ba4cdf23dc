// A segment in memory: the stretch of the tape since the last one, with its dictionaries and catalog records.
#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "indexfmt/catalog/stretches.h"
#include "indexfmt/segment/segment.h"
#include "pipeline/analysis/raw_token.h"
#include "pipeline/inversion/term_table.h"
#include "pipeline/segments/block_compressor.h"

namespace xylem::pipeline {

class SegmentBuilder {
 public:
  /// All changes to statistics in it belong to `commit`.
  SegmentBuilder(const indexfmt::Marks& begin, CommitNumber commit, Workers& workers);

  const indexfmt::Marks& begin() const { return coverage_.begin; }

  /// Of the tape in this segment so far; and the place on the tape that follows it.
  const Offsets& size() const { return tokens_.size(); }
  Offsets tape_end() const { return begin().tape + size(); }

  TermTable& terms(indexfmt::Dictionary dictionary) { return terms_[static_cast<size_t>(dictionary)]; }

  void add_token(const RawToken& token, Level level, uint32_t words, bool exact);

  /// Takes the source of the tokens to come at once, which is faster. They must all go into this segment.
  void add_source_ahead(std::string_view bytes);

  /// Adds tokens of no bytes, which belong to no document, until their last block is full.
  void fill_token_block();

  void set_block_size(size_t bytes);

  /// Changes the number of a path's nodes, and of the scored words that its elements have of their own.
  void count_nodes(PathId path, int64_t change) { path_term(path).tally.first += change; }
  void count_words(PathId path, int64_t change) { path_term(path).tally.second += change; }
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
  Term& path_term(PathId path) {
    return raw(path) < path_terms_.size() && path_terms_[raw(path)] != nullptr ? *path_terms_[raw(path)]
                                                                               : add_path_term(path);
  }
  Term& add_path_term(PathId path);
  void tally_names(const PathSummary& summary);
  void write_catalog(indexfmt::Sink& sink);

  indexfmt::Coverage coverage_;
  Workers& workers_;
  BlockCompressor source_;
  size_t source_ahead_ = 0;
  BlockCompressor asides_;
  Spool token_blocks_;
  indexfmt::TokenStoreWriter tokens_;
  std::array<TermTable, 3> terms_;
  std::vector<Term*> path_terms_;
  std::vector<PathId> used_paths_;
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
