// Works out what an edit does to the statistics, from the words of the tokens that it removes and adds.
//
// An element that lies wholly in a changed range simply goes or comes with its words. One that survives, and
// the document, may also have a word in tokens that stay; the old version's lists tell.
#pragma once

#include <map>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "pipeline/edit/splicer.h"
#include "reader/matching/vocabulary.h"

namespace xylem::pipeline {

class Ledger : public AnalysisSink {
 public:
  enum class Side : uint8_t { removed = 1, added = 2 };

  /// `old` is null if the document was not there. `changed` are all the ranges of it that the edit replaces,
  /// in order.
  Ledger(Workspace& workspace, Corpus& corpus, DocumentView* old, std::vector<TokenRange> changed,
         bool counts_documents);

  /// The tokens between these calls are those of `range`, or those that take their place.
  void begin_range(Side side, TokenRange range);
  void end_range();

  void finish();

  void begin_token(const RawToken& token) override;
  void word(KeyKind kind, std::string_view word) override;
  void value(std::string_view) override {}
  void attribute(PathId path) override;
  void end_token(const RawToken& token) override;

 private:
  /// For each term, the sides on which it was seen.
  using Sides = std::unordered_map<std::string, uint8_t>;

  struct OpenElement {
    Level level;
    std::unordered_set<std::string> terms;
  };

  int64_t sign() const { return side_ == Side::added ? 1 : -1; }
  indexfmt::Tally& tally(const std::string& term);
  Sides& survivor(TokenIndex open_at, Level level);
  const TokenRange* changed_range_holding(TokenIndex token) const;
  bool keeps(TokenIndex owner, const std::string& term);
  bool keeps_any_word(TokenIndex element);
  void settle_survivor(TokenIndex element, const Sides& terms);

  Workspace& workspace_;
  Corpus& corpus_;
  DocumentView* old_;
  std::vector<TokenRange> changed_;
  bool counts_documents_;
  reader::Vocabulary vocabulary_;

  Side side_ = Side::removed;
  TokenRange range_;
  PathId owner_path_ = PathId::document;
  uint64_t tokens_ = 0;
  std::vector<OpenElement> open_;  // those that began in this range
  std::map<TokenIndex, Sides> survivors_;
  Sides in_document_;
};

}  // namespace xylem::pipeline
