// Block-max MaxScore (Turtle and Flood 1995; Ding and Suel 2011), a window of documents at a time.
//
// Each block of a document list has pairs (count, length) such that every document in it has at most the
// count and at least the length of one pair. A score rises with the count and falls with the length, so the
// best of the pairs bounds the block, whatever the statistics are.
//
// The terms whose bounds for a window cannot together beat the worst hit so far trail (max_score.h). A
// document that has no other term cannot be a hit. So the leading terms are read into arrays, and only their
// documents are candidates. One is dropped as soon as what is known of it, plus the bounds of the rest, falls
// short. The worst hit only ever improves, so nothing that was passed over could have been kept later.
#pragma once

#include <concepts>

#include "reader/search/query/targets.h"
#include "reader/search/ranking/max_score.h"
#include "reader/search/ranking/scorer.h"

namespace xylem::reader::search {

/// A current row whose document may have a hit.
struct ListedDocument {
  const Shelf& shelf;
  uint64_t row;
  DocumentId id;
  uint16_t length;                   ///< as in Shelves::Page
  std::span<Frequency> frequencies;  ///< for each term, the most that it can have; the goal may change them

  ViewPointer open(Corpus& corpus) const {
    ViewPointer view = corpus.open(id);
    corpus.store().require(view != nullptr, "a document list has a document that is not there");
    return view;
  }
};

/// What a walk looks for. `bound` is the most that a term can add to a hit of a document, given the term's
/// frequency there and a `basis`: that of any document of some least length, or of one certain document.
template <class Goal>
concept WalkGoal = requires(Goal goal, size_t term, uint64_t length, const ListedDocument& document) {
  { goal.bound(term, goal.basis(length), double{}) } -> std::same_as<double>;
  { goal.bound(term, goal.basis(length, document.id), double{}) } -> std::same_as<double>;
  { goal.has_heavy_words() } -> std::same_as<bool>;
  goal.rank(document);
};

template <WalkGoal Goal>
class ShelfWalk {
 public:
  /// `margin` is MaxScore's. REQUIRES: the scorer has shelves.
  ShelfWalk(Scorer& scorer, const DocumentSet& wanted, const TopHits& top, Goal& goal, double margin)
      : scorer_(scorer),
        corpus_(scorer.corpus()),
        shelves_(*scorer.shelves()),
        wanted_(wanted),
        top_(top),
        goal_(goal),
        windows_(scorer.plan().terms.size()),
        frequencies_(windows_.size()) {
    const std::vector<bool> cover = scorer.plan().cover(scorer.corpus_number());
    for (size_t term = 0; term < cover.size(); ++term)
      max_score_.lists().push_back({0, 0, scorer.plan().terms[term].sought, cover[term]});
    max_score_.set_margin(margin);
  }

  void run() {
    for (const Shelf& shelf : shelves_.all()) walk(shelf);
  }

 private:
  static constexpr uint64_t kPage = Shelves::kPageRows;
  static constexpr uint64_t kMostWindowPages = 64;

  /// What a leading term may have in the documents of one page. It is all zero between windows.
  struct PageFrequencies {
    uint64_t present = 0;
    std::array<double, kPage> most{};
  };

  void walk(const Shelf& shelf) {
    shelf_ = &shelf;
    if (next_wanted(shelf.begin) >= shelf.end) return;
    terms_.clear();
    const Counted counted = goal_.has_heavy_words() ? Counted::all : Counted::light;
    for (size_t term = 0; term < windows_.size(); ++term) {
      max_score_.lists()[term].size = terms_.emplace_back(scorer_.documents_of(term, shelf, counted)).size();
      scorer_.cursor(term).restart();
    }
    for (uint64_t from = next_start(shelf.begin); from < shelf.end;) {
      const uint64_t window_end = std::min(shelf.end, (from / kPage + window_pages_) * kPage);
      walk_window(from, window_end);
      // The first windows are small, since nothing can be passed over until there are some hits.
      window_pages_ = std::min(2 * window_pages_, kMostWindowPages);
      from = next_start(window_end);
    }
  }

  Place place(DocumentId document) const { return {scorer_.corpus_number(), document}; }
  bool admits(double bound, DocumentId document) const {
    return top_.admits(bound * max_score_.margin(), place(document));
  }

  uint64_t next_wanted(uint64_t from) const {
    from = shelves_.next_current(*shelf_, from);
    return shelf_->has_runs ? from : raw(wanted_.next(DocumentId{from}).value_or(corpus_.end()));
  }

  uint64_t next_start(uint64_t from) {
    uint64_t first = shelf_->end;
    for (size_t term = 0; term < terms_.size(); ++term) {
      if (max_score_.lists()[term].can_lead) first = std::min(first, terms_[term].first_possible(from));
    }
    return next_wanted(first);
  }

  void walk_window(uint64_t from, uint64_t end) {
    corpus_.poll();
    for (size_t term = 0; term < terms_.size(); ++term) {
      double& bound = max_score_.lists()[term].bound = 0;
      terms_[term].for_each_bound(from, end, [&](double frequency, uint64_t length) {
        bound = std::max(bound, goal_.bound(term, goal_.basis(length), frequency));
      });
    }
    // Runs are in no order of documents.
    max_score_.divide(top_, place(DocumentId{shelf_->has_runs ? 0 : from}));
    if (max_score_.leading().empty()) return;

    const uint64_t first_page = from / kPage;
    const uint64_t pages = (end - 1) / kPage + 1 - first_page;
    for (const size_t term : max_score_.leading()) {
      if (windows_[term].size() < pages) windows_[term].resize(pages);
      PageFrequencies* const window = windows_[term].data();
      terms_[term].for_each_in(from, end, [=](uint64_t row, double frequency) {
        PageFrequencies& page = window[row / kPage - first_page];
        page.present |= uint64_t{1} << row % kPage;
        page.most[row % kPage] += frequency;
      });
    }
    for (uint64_t page = 0; page < pages; ++page) {
      uint64_t present = 0;
      for (const size_t term : max_score_.leading()) present |= windows_[term][page].present;
      if (present == 0) continue;
      walk_page(first_page + page, page, present);
      for (const size_t term : max_score_.leading()) {
        PageFrequencies& own = windows_[term][page];
        for_each_bit(std::exchange(own.present, 0), [&](unsigned i) { own.most[i] = 0; });
      }
    }
  }

  void walk_page(uint64_t number, size_t in_window, uint64_t candidates) {
    if (!shelf_->has_runs) candidates &= wanted_.word(number);
    if (candidates == 0) return;
    const Shelves::Page& page = shelves_.page(corpus_, *shelf_, number);
    candidates &= page.current;
    if (shelf_->has_runs) candidates = page.among(wanted_, candidates);
    const double trailing_bound = max_score_.trailing_bound(max_score_.trailing().size());
    for_each_bit(candidates, [&](unsigned i) {
      const DocumentId document = page.document(i);
      const auto basis = goal_.basis(page.lengths[i], document);
      double most = 0;
      for (const size_t term : max_score_.leading())
        most += goal_.bound(term, basis, windows_[term][in_window].most[i]);
      const uint64_t row = number * kPage + i;
      if (!admits(most + trailing_bound, document) || !has_chance(row, document, basis, most)) return;
      for (const size_t term : max_score_.leading()) {
        const PageFrequencies& own = windows_[term][in_window];
        frequencies_[term] = {own.most[i], (own.present >> i & 1) != 0};
      }
      goal_.rank({*shelf_, row, document, page.lengths[i], frequencies_});
    });
  }

  /// Fills `frequencies_` for the trailing terms, and asks as few as it can. `most` is what the others may
  /// score.
  bool has_chance(uint64_t row, DocumentId document, auto basis, double most) {
    const std::span trailing = max_score_.trailing();
    for (size_t left = trailing.size(); left > 0;) {
      const size_t term = trailing[--left];
      frequencies_[term] = terms_[term].most_in(row);
      most += goal_.bound(term, basis, frequencies_[term].weighted);
      if (!admits(most + max_score_.trailing_bound(left), document)) return false;
    }
    return true;
  }

  Scorer& scorer_;
  Corpus& corpus_;
  Shelves& shelves_;
  const DocumentSet& wanted_;
  const TopHits& top_;
  Goal& goal_;
  const Shelf* shelf_ = nullptr;
  uint64_t window_pages_ = 1;
  MaxScore max_score_;  // has a list for each term

  // For each term.
  std::vector<TermDocuments> terms_;
  std::vector<std::vector<PageFrequencies>> windows_;
  std::vector<Frequency> frequencies_;
};

}  // namespace xylem::reader::search
