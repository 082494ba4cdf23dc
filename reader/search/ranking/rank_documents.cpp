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
#include "reader/search/ranking/max_score.h"
#include "reader/search/ranking/rank.h"
#include "reader/search/ranking/root_finder.h"

namespace xylem::reader::search {

using namespace indexfmt;

namespace {

constexpr uint64_t kPage = DocumentBits::kWordBits;
constexpr uint64_t kMostWindowPages = 64;

/// What a leading term may have in the documents of one page. It is all zero between windows.
struct PageFrequencies {
  uint64_t present = 0;
  std::array<double, kPage> most{};
};

class DocumentRanker {
 public:
  DocumentRanker(Scorer& scorer, const Targets& targets, TopHits& top)
      : scorer_(scorer),
        corpus_(scorer.corpus()),
        targets_(targets),
        top_(top),
        roots_(scorer.corpus(), scorer.profile()),
        windows_(scorer.plan().terms.size()),
        frequencies_(windows_.size()) {
    for (const auto& [root, starts] : scorer.profile().roots) {
      if (targets.has_path(root))
        greatest_average_ = std::max(greatest_average_, scorer.average_length(root));
    }
    const std::vector<bool> cover = scorer.plan().cover(scorer.corpus_number());
    for (size_t term = 0; term < cover.size(); ++term)
      max_score_.lists().push_back({0, 0, scorer.plan().terms[term].sought, cover[term]});
    // A single bound is computed just as the score is, so even ties can be passed over.
    if (cover.size() == 1 && scorer.lists_suffice(0)) max_score_.set_margin(1);
  }

  void rank_segment(size_t segment) {
    const Coverage& coverage = corpus_.store().coverage(segment);
    const uint64_t end = std::min(coverage.end.documents, raw(corpus_.end()));
    if (next_wanted(coverage.begin.documents) >= end) return;
    terms_.clear();
    for (size_t term = 0; term < windows_.size(); ++term)
      max_score_.lists()[term].size = terms_.emplace_back(scorer_.documents_of(term, segment, true)).size();
    for (uint64_t from = next_start(coverage.begin.documents); from < end;) {
      const uint64_t window_end = std::min(end, (from / kPage + window_pages_) * kPage);
      rank_window(from, window_end);
      // The first windows are small, since nothing can be passed over until there are some hits.
      window_pages_ = std::min(2 * window_pages_, kMostWindowPages);
      from = next_start(window_end);
    }
  }

 private:
  Place place(uint64_t document) const { return {scorer_.corpus_number(), DocumentId{document}}; }
  bool admits(double bound, uint64_t document) const {
    return top_.admits(bound * max_score_.margin(), place(document));
  }

  /// It holds for any kind of root.
  Basis best_basis(uint64_t least_length) const {
    return Scorer::basis(true, least_length, greatest_average_);
  }

  uint64_t next_wanted(uint64_t from) const {
    return raw(targets_.documents().next(DocumentId{from}).value_or(corpus_.end()));
  }

  uint64_t next_start(uint64_t from) {
    uint64_t first = raw(corpus_.end());
    for (size_t term = 0; term < terms_.size(); ++term) {
      if (max_score_.lists()[term].can_lead) first = std::min(first, terms_[term].first_possible(from));
    }
    return next_wanted(first);
  }

  void rank_window(uint64_t from, uint64_t end) {
    corpus_.poll();
    for (size_t term = 0; term < terms_.size(); ++term) {
      double& bound = max_score_.lists()[term].bound = 0;
      terms_[term].for_each_bound(from, end, [&](double frequency, uint64_t length) {
        bound = std::max(bound, scorer_.term_score(term, best_basis(length), frequency));
      });
    }
    max_score_.divide(top_, place(from));
    if (max_score_.leading().empty()) return;

    const uint64_t first_page = from / kPage;
    const uint64_t pages = (end - 1) / kPage + 1 - first_page;
    for (const size_t term : max_score_.leading()) {
      if (windows_[term].size() < pages) windows_[term].resize(pages);
      PageFrequencies* const window = windows_[term].data();
      terms_[term].for_each_in(from, end, [=](uint64_t document, double frequency) {
        PageFrequencies& page = window[document / kPage - first_page];
        page.present |= uint64_t{1} << document % kPage;
        page.most[document % kPage] += frequency;
      });
    }
    for (uint64_t page = 0; page < pages; ++page) {
      uint64_t present = 0;
      for (const size_t term : max_score_.leading()) present |= windows_[term][page].present;
      if (present == 0) continue;
      rank_page(first_page + page, page, present & targets_.documents().word(first_page + page));
      for (const size_t term : max_score_.leading()) {
        PageFrequencies& own = windows_[term][page];
        for_each_bit(std::exchange(own.present, 0), [&](unsigned i) { own.most[i] = 0; });
      }
    }
  }

  void rank_page(uint64_t number, size_t in_window, uint64_t candidates) {
    if (candidates == 0) return;
    const FirstVersions::Page& page = scorer_.profile().first_versions.page(corpus_, number);
    candidates &= page.regular;
    const double trailing_bound = max_score_.trailing_bound(max_score_.trailing().size());
    for_each_bit(candidates, [&](unsigned i) {
      const Basis basis = best_basis(page.least_lengths[i]);
      double most = 0;
      for (const size_t term : max_score_.leading())
        most += scorer_.term_score(term, basis, windows_[term][in_window].most[i]);
      const uint64_t document = number * kPage + i;
      if (!admits(most + trailing_bound, document) || !has_chance(document, basis, most)) return;
      for (const size_t term : max_score_.leading()) {
        const PageFrequencies& own = windows_[term][in_window];
        frequencies_[term] = {own.most[i], (own.present >> i & 1) != 0};
      }
      rank(DocumentId{document});
    });
  }

  /// Fills `frequencies_` for the trailing terms, and asks as few as it can. `most` is what the others may
  /// score.
  bool has_chance(uint64_t document, Basis basis, double most) {
    const std::span trailing = max_score_.trailing();
    for (size_t left = trailing.size(); left > 0;) {
      const size_t term = trailing[--left];
      frequencies_[term] = terms_[term].most_in(document);
      most += scorer_.term_score(term, basis, frequencies_[term].weighted);
      if (!admits(most + max_score_.trailing_bound(left), document)) return false;
    }
    return true;
  }

  bool admits_frequencies(DocumentId id, Basis basis) const {
    double most = 0;
    for (size_t term = 0; term < terms_.size(); ++term)
      most += scorer_.term_score(term, basis, frequencies_[term].weighted);
    return admits(most, raw(id));
  }

  /// Turns `frequencies_` from bounds into values, unless the document turns out to have no chance. It is
  /// opened only if a term needs that.
  bool measure(DocumentId id, PathId root, Basis basis) {
    std::optional<Extent> stretch;
    ViewPointer view;
    for (size_t term = 0; term < terms_.size(); ++term) {
      Frequency& frequency = frequencies_[term];
      TermCursor& cursor = scorer_.cursor(term);
      if (!frequency.present || scorer_.lists_suffice(term) || (cursor.is_plain() && frequency.weighted == 0))
        continue;
      if (!admits_frequencies(id, basis)) return false;
      frequency = {};
      if (!stretch) stretch = corpus_.catalog().row(id).stretch;
      if (scorer_.plan().terms[term].groups.size() > 1 && !cursor.may_occur_in(id, *stretch)) continue;
      if (!view) view = corpus_.open(id, {.whole = *stretch});
      frequency = scorer_.frequency(term, *view, Element::root(*view, root));
    }
    return true;
  }

  void rank(DocumentId id) {
    bool has_any = false;
    for (size_t term = 0; term < terms_.size(); ++term) {
      if (scorer_.cursor(term).is_ruled_out(id)) frequencies_[term] = {};
      has_any |= frequencies_[term].present;
    }
    if (!has_any) return;
    const Root root = roots_.of_first_version(id);
    if (!targets_.has_path(root.path)) return;
    const Basis basis = Scorer::basis(true, root.length, scorer_.average_length(root.path));
    if (!measure(id, root.path, basis)) return;
    if (const auto score = scorer_.score(frequencies_, basis)) top_.offer({*score, place(raw(id))});
  }

  Scorer& scorer_;
  Corpus& corpus_;
  const Targets& targets_;
  TopHits& top_;
  RootFinder roots_;
  double greatest_average_ = 0;
  uint64_t window_pages_ = 1;
  MaxScore max_score_;  // has a list for each term

  // For each term.
  std::vector<TermDocuments> terms_;
  std::vector<std::vector<PageFrequencies>> windows_;
  std::vector<Frequency> frequencies_;
};

}  // namespace

void rank_documents(Scorer& scorer, const Targets& targets, TopHits& top) {
  DocumentRanker ranker(scorer, targets, top);
  for (size_t segment = 0; segment < scorer.corpus().store().files().size(); ++segment)
    ranker.rank_segment(segment);
}

}  // namespace xylem::reader::search
