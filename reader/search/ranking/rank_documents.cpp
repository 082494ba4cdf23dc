// Ranks roots from what the document lists say. A document is opened only for a term whose frequency they
// merely bound, such as a phrase.
#include "reader/search/ranking/rank.h"
#include "reader/search/ranking/root_finder.h"
#include "reader/search/ranking/shelf_walk.h"

namespace xylem::reader::search {

using namespace indexfmt;

namespace {

class RootRanker {
 public:
  RootRanker(Scorer& scorer, const Targets& targets, TopHits& top)
      : scorer_(scorer), targets_(targets), top_(top), roots_(scorer.corpus(), scorer.profile()) {
    for (const auto& [root, starts] : scorer.profile().roots) {
      if (targets.has_path(root))
        greatest_average_ = std::max(greatest_average_, scorer.average_length(root));
    }
    for (size_t term = 0; term < scorer.plan().terms.size(); ++term)
      lists_suffice_.push_back(scorer.lists_suffice(term));
  }

  /// A single bound is computed just as the score is, so even ties can be passed over.
  double margin() const { return lists_suffice_.size() == 1 && lists_suffice_[0] ? 1 : kRoundingMargin; }

  /// It holds for any kind of root.
  Basis basis(uint64_t least_length, DocumentId /*document*/ = {}) const {
    return Scorer::basis(true, least_length, greatest_average_);
  }

  static bool has_heavy_words() { return true; }

  double bound(size_t term, Basis basis, double frequency) const {
    return scorer_.term_score(term, basis, frequency);
  }

  void rank(const ListedDocument& document) {
    bool has_any = false;
    for (size_t term = 0; term < document.frequencies.size(); ++term) {
      if (!document.shelf.has_runs && scorer_.cursor(term).is_ruled_out(document.id))
        document.frequencies[term] = {};
      has_any |= document.frequencies[term].present;
    }
    if (!has_any) return;
    const Root root = root_of(document);
    if (!targets_.has_path(root.path)) return;
    const Basis basis = Scorer::basis(true, root.length, scorer_.average_length(root.path));
    if (!measure(document, root.path, basis)) return;
    if (const auto score = scorer_.score(document.frequencies, basis)) top_.offer({*score, place(document)});
  }

 private:
  Place place(const ListedDocument& document) const { return {scorer_.corpus_number(), document.id}; }

  /// Its `start` means nothing.
  Root root_of(const ListedDocument& document) {
    const std::vector<RootPath>& kinds = scorer_.profile().roots;
    if (kinds.size() == 1 && document.length < Shelves::Page::kLong)
      return {kinds[0].path, 0, document.length};
    return roots_.of_row(document.shelf, document.row, document.id);
  }

  bool admits(const ListedDocument& document, Basis basis) const {
    double most = 0;
    for (size_t term = 0; term < document.frequencies.size(); ++term)
      most += bound(term, basis, document.frequencies[term].weighted);
    return top_.admits(most * margin(), place(document));
  }

  /// Turns the frequencies from bounds into values, unless the document turns out to have no chance.
  bool measure(const ListedDocument& document, PathId root, Basis basis) {
    std::optional<Extent> stretch;
    ViewPointer view;
    for (size_t term = 0; term < document.frequencies.size(); ++term) {
      Frequency& frequency = document.frequencies[term];
      TermCursor& cursor = scorer_.cursor(term);
      if (!frequency.present || lists_suffice_[term] || (cursor.is_plain() && frequency.weighted == 0))
        continue;
      if (!admits(document, basis)) return false;
      frequency = {};
      if (!stretch) stretch = document.shelf.stretch(scorer_.corpus(), document.row);
      if (scorer_.plan().terms[term].groups.size() > 1 && !cursor.may_occur_in(document.id, *stretch))
        continue;
      if (!view) view = document.open(scorer_.corpus());
      frequency = scorer_.frequency(term, *view, Element::root(*view, root));
    }
    return true;
  }

  Scorer& scorer_;
  const Targets& targets_;
  TopHits& top_;
  RootFinder roots_;
  double greatest_average_ = 0;
  std::vector<bool> lists_suffice_;  // for each term
};

}  // namespace

void rank_documents(Scorer& scorer, const Targets& targets, TopHits& top) {
  RootRanker ranker(scorer, targets, top);
  ShelfWalk(scorer, targets.documents(), top, ranker, ranker.margin()).run();
}

}  // namespace xylem::reader::search
