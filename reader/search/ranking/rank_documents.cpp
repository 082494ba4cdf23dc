// Block-max MaxScore. Each block of a document list has pairs (count, length) such that every document in it
// has at most the count and at least the length of one pair. A score rises with the count and falls with the
// length, so the best of the pairs bounds the block, whatever the statistics are.
//
// A segment is taken in windows, within which each leading list stays in one block. The lists whose bounds
// for the window cannot together beat the worst hit so far trail (max_score.h). A document that is in no
// other list cannot be a hit, so only those of the leading lists are candidates, and a candidate is dropped
// as soon as what is known of it, plus the bounds of the rest, falls short. The worst hit only ever improves,
// so nothing that was passed over could have been kept later.
//
// A term can have several lists, for the words of a stem and for the two lanes. Each is bounded by itself,
// which is safe because in both models a sum of counts scores no more than its parts would together.
#include "reader/search/cursors/document_cursor.h"
#include "reader/search/ranking/max_score.h"
#include "reader/search/ranking/rank.h"
#include "reader/search/ranking/root_finder.h"

namespace xylem::reader::search {

using namespace indexfmt;

namespace {

class DocumentRanker {
 public:
  DocumentRanker(Scorer& scorer, const Targets& targets, TopHits& top)
      : scorer_(scorer),
        corpus_(scorer.corpus()),
        targets_(targets),
        top_(top),
        roots_(scorer.corpus(), scorer.profile()),
        cover_(scorer.plan().cover(scorer.corpus_number())),
        counts_(cover_.size()),
        frequencies_(cover_.size()) {
    for (const auto& [root, starts] : scorer.profile().roots) {
      if (targets.has_path(root))
        greatest_average_ = std::max(greatest_average_, scorer.average_length(root));
    }
  }

  void rank_segment(size_t segment) {
    const Coverage& coverage = corpus_.store().coverage(segment);
    const uint64_t end = std::min(coverage.end.documents, raw(corpus_.end()));
    uint64_t from = next_wanted(coverage.begin.documents);
    if (from >= end) return;
    open_sources(segment);
    while (from < end && !sources_.empty()) {
      const uint64_t window_end = begin_window(from, end);
      rank_window(from, window_end);
      from = next_wanted(window_end);
    }
  }

 private:
  /// One list of a term's rarest group.
  struct LeadList {
    std::unique_ptr<DocumentCursor> cursor;
    size_t term;
    uint64_t matches_per_word;  ///< that can score; 0 for exact words
    bool sets_window = true;
  };

  Place place(uint64_t document) const { return {scorer_.corpus_number(), DocumentId{document}}; }
  bool admits(double bound, uint64_t document) const {
    return top_.admits(bound * max_score_.margin(), place(document));
  }

  uint64_t next_wanted(uint64_t from) const {
    const DocumentSet& documents = targets_.documents();
    return documents.is_everything() ? from : raw(documents.next(DocumentId{from}).value_or(corpus_.end()));
  }

  bool is_irregular(uint64_t document) {
    if (!irregular_ || raw(*irregular_) < document)
      irregular_ = next_irregular(corpus_, DocumentId{document});
    return raw(*irregular_) == document;
  }

  void open_sources(size_t segment) {
    sources_.clear();
    max_score_.lists().clear();
    const size_t corpus = scorer_.corpus_number();
    for (size_t i = 0; i < cover_.size(); ++i) {
      const Term& term = scorer_.plan().terms[i];
      const WordLists& words = term.rarest(corpus).lists[corpus];
      for (const Lists* lists :
           {&words.text, &words.attributes, &words.exact_text, &words.exact_attributes, &words.values}) {
        const bool scored = term.sought && lists != &words.exact_text && lists != &words.exact_attributes;
        for (std::unique_ptr<DocumentCursor>& cursor : DocumentCursor::open(corpus_, *lists, segment)) {
          max_score_.lists().push_back({0, cursor->size(), term.sought, cover_[i]});
          sources_.push_back({std::move(cursor), i, scored ? scorer_.cursor(i).matches_per_word() : 0});
        }
      }
    }
    // A single bound is computed just as the score is, so even ties can be passed over.
    max_score_.set_margin(sources_.size() == 1 && scorer_.counts_suffice() ? 1 : kRoundingMargin);
  }

  double bound(const LeadList& source, CountBound most) const {
    return scorer_.bound(source.term, Scorer::basis(true, most.length, greatest_average_),
                         most.count * source.matches_per_word);
  }

  double bound(const LeadList& source, uint64_t from, uint64_t end) const {
    if (source.matches_per_word == 0) return 0;
    const auto bounds = source.cursor->bounds(from, end);
    if (!bounds) return bound(source, {source.cursor->size(), 0});
    double most = 0;
    for (const CountBound& each : *bounds) most = std::max(most, bound(source, each));
    return most;
  }

  /// Divides the lists for a window, and gives its end. Those that led the last window are likely to lead
  /// again.
  uint64_t begin_window(uint64_t from, uint64_t end) {
    corpus_.poll();
    for (const LeadList& source : sources_) {
      if (source.sets_window) end = std::min(end, source.cursor->block_end(from));
    }
    for (size_t i = 0; i < sources_.size(); ++i) max_score_.lists()[i].bound = bound(sources_[i], from, end);
    max_score_.divide(top_, place(from));
    if (max_score_.leading().empty()) return end;
    for (LeadList& source : sources_) source.sets_window = false;
    for (const size_t i : max_score_.leading()) {
      sources_[i].sets_window = true;
      end = std::min(end, sources_[i].cursor->block_end(from));
    }
    return end;
  }

  void rank_window(uint64_t from, uint64_t end) {
    for (;;) {
      uint64_t document = kEnd;
      for (const size_t i : max_score_.leading())
        document = std::min(document, sources_[i].cursor->seek(from));
      if (document >= end) return;
      from = next_wanted(document);
      if (from > document) continue;
      ++from;
      if (has_chance(document) && !is_irregular(document) && rank(document))
        max_score_.narrow(top_, place(from));
    }
  }

  bool is_in(const LeadList& source, uint64_t document) const {
    return !scorer_.cursor(source.term).is_ruled_out(DocumentId{document}) &&
           source.cursor->seek(document) == document;
  }

  double bound_in(const LeadList& source, uint64_t document) const {
    return is_in(source, document) ? bound(source, {source.cursor->count(), source.cursor->least_length()})
                                   : 0;
  }

  /// Judges by the lists alone, and asks as few trailing ones as it can.
  bool has_chance(uint64_t document) const {
    double most = 0;
    for (const size_t i : max_score_.leading()) most += bound_in(sources_[i], document);
    const std::span trailing = max_score_.trailing();
    for (size_t left = trailing.size(); admits(most + max_score_.trailing_bound(left), document);) {
      if (left == 0) return true;
      if (const size_t i = trailing[--left]; max_score_.lists()[i].bound > 0)
        most += bound_in(sources_[i], document);
    }
    return false;
  }

  /// Fills `counts_`, which are exact for plain terms and never too low for others. Says whether any is
  /// present.
  bool gather_counts(uint64_t document) {
    std::ranges::fill(counts_, TermCursor::Count{});
    bool any = false;
    for (const LeadList& source : sources_) {
      if (!is_in(source, document)) continue;
      counts_[source.term].scored += source.cursor->count() * source.matches_per_word;
      counts_[source.term].any = any = true;
    }
    return any;
  }

  /// The most that a document can score, once the frequencies of the first `known` terms are there.
  double bound_after(size_t known, Basis basis) const {
    double most = 0;
    for (size_t term = 0; term < counts_.size(); ++term) {
      most += term < known ? scorer_.term_score(term, basis, frequencies_[term].weighted)
                           : scorer_.bound(term, basis, counts_[term].scored);
    }
    return most;
  }

  /// Fills `frequencies_`, unless the document turns out to have no chance. It is opened only if a term needs
  /// that.
  bool measure(DocumentId id, PathId root, Basis basis) {
    std::optional<Extent> stretch;
    ViewPointer view;
    for (size_t term = 0; term < counts_.size(); ++term) {
      TermCursor& cursor = scorer_.cursor(term);
      const TermCursor::Count count = counts_[term];
      frequencies_[term] = {static_cast<double>(count.scored), count.any};
      if (!count.any || (cursor.is_plain() && (scorer_.counts_suffice() || count.scored == 0))) continue;
      if (!admits(bound_after(term, basis), raw(id))) return false;
      frequencies_[term] = {};
      if (!stretch) stretch = corpus_.catalog().row(id).stretch;
      if (scorer_.plan().terms[term].groups.size() > 1 && !cursor.may_occur_in(id, *stretch)) continue;
      if (!view) view = corpus_.open(id, {.whole = *stretch});
      frequencies_[term] = scorer_.frequency(term, *view, Element::root(*view, root));
    }
    return true;
  }

  /// Says whether the document was offered.
  bool rank(uint64_t document) {
    if (!gather_counts(document)) return false;
    const DocumentId id{document};
    const Root root = roots_.of_first_version(id);
    if (!targets_.has_path(root.path)) return false;
    const Basis basis = Scorer::basis(true, root.length, scorer_.average_length(root.path));
    // The lists' bounds knew neither the length nor the kind of root.
    if (!admits(bound_after(0, basis), document)) return false;
    const std::optional<double> score =
        measure(id, root.path, basis) ? scorer_.score(frequencies_, basis) : std::nullopt;
    if (score) top_.offer({*score, place(document)});
    return score.has_value();
  }

  Scorer& scorer_;
  Corpus& corpus_;
  const Targets& targets_;
  TopHits& top_;
  RootFinder roots_;
  double greatest_average_ = 0;
  std::vector<bool> cover_;
  std::optional<DocumentId> irregular_;  // the first from the last candidate on

  std::vector<LeadList> sources_;
  MaxScore max_score_;  // has a list for each source
  std::vector<TermCursor::Count> counts_;
  std::vector<Frequency> frequencies_;
};

}  // namespace

void rank_documents(Scorer& scorer, const Targets& targets, TopHits& top) {
  DocumentRanker ranker(scorer, targets, top);
  for (size_t segment = 0; segment < scorer.corpus().store().files().size(); ++segment)
    ranker.rank_segment(segment);
}

}  // namespace xylem::reader::search
