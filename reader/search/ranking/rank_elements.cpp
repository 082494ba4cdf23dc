#include <numeric>

#include "reader/matching/document_finder.h"
#include "reader/search/ranking/element_goal.h"
#include "reader/search/ranking/focus.h"
#include "reader/search/ranking/max_score.h"
#include "reader/search/ranking/rank.h"
#include "reader/search/ranking/root_finder.h"

namespace xylem::reader::search {

using namespace indexfmt;

namespace {

/// A trailing term is measured anew for each candidate, so deep nesting would multiply the work.
constexpr Level kDeepestToPrune = 64;

class ElementRanker {
 public:
  ElementRanker(Scorer& scorer, const Targets& targets, Method method, bool focused, TopHits& top)
      : scorer_(scorer),
        corpus_(scorer.corpus()),
        targets_(targets),
        method_(method),
        top_(top),
        sweeps_all_(method == Method::exhaustive || focused ||
                    scorer.profile().greatest_depth > kDeepestToPrune),
        all_terms_(scorer.plan().terms.size()),
        finders_(all_terms_.size()),
        frequencies_(all_terms_.size()),
        sweep_(scorer.make_sweep()),
        roots_(corpus_, scorer.profile()) {
    if (scorer.model() == Model::context && !targets.only_roots() && !top.only_counts())
      surroundings_.emplace(scorer);
    if (focused) focus_.emplace(scorer, surroundings_ ? &*surroundings_ : nullptr, top);
    std::iota(all_terms_.begin(), all_terms_.end(), 0);
    const size_t corpus = place_.corpus = scorer.corpus_number();
    const std::vector<bool> cover = scorer.plan().cover(corpus);
    for (const size_t i : all_terms_) {
      const Term& term = scorer.plan().terms[i];
      // A term that a document lacks adds nothing through the surroundings either.
      const double ceiling = for_any_target([&](bool is_root) { return scorer.ceiling(i, is_root); }) +
                             (surroundings_ ? surroundings_->ceiling(i) : 0);
      in_corpus_.lists().push_back({ceiling, term.rarest(corpus).size(corpus), term.sought, cover[i]});
    }
    in_document_ = in_corpus_;
  }

  void run() {
    if (method_ == Method::pruned && lists_give_bounds()) {
      ElementGoal goal(scorer_, targets_, surroundings_ ? &*surroundings_ : nullptr, top_.keeps_the_best(),
                       [this](DocumentView& view) {
                         place_.document = view.id();
                         rank(view);
                       });
      ShelfWalk(scorer_, targets_.documents(), top_, goal, kRoundingMargin).run();
      method_ = Method::unlisted;
    }
    for (DocumentId from{0}; (place_.document = next_document(from)) < corpus_.end();
         from = successor(place_.document)) {
      if (const ViewPointer view = corpus_.open(place_.document)) rank(*view);
    }
  }

 private:
  /// The surroundings count words whatever they weigh, so the lists must count them too.
  bool lists_give_bounds() {
    return (!surroundings_ || scorer_.weights().greatest_light() > 0) && scorer_.shelves() != nullptr;
  }

  double for_any_target(auto bound) const {
    return std::max(targets_.may_be_root() ? bound(true) : 0, targets_.only_roots() ? 0 : bound(false));
  }

  DocumentId next_with(size_t term, DocumentId from) {
    std::vector<DocumentFinder>& finders = finders_[term];
    if (finders.empty()) {
      const WordLists& lists = scorer_.plan().terms[term].rarest(place_.corpus).lists[place_.corpus];
      finders.emplace_back(corpus_, lists.all_text());
      for (const Lists& others : {lists.all_attributes(), lists.values}) {
        if (others.count > 0) finders.emplace_back(corpus_, others);
      }
    }
    DocumentId first = corpus_.end();
    for (DocumentFinder& finder : finders) first = std::min(first, finder.next(from).value_or(first));
    return first;
  }

  /// The first document that has targets and a leading term.
  DocumentId next_document(DocumentId from) {
    if (method_ != Method::exhaustive) in_corpus_.divide(top_, {place_.corpus, from});
    for (;; corpus_.poll()) {
      DocumentId wanted = targets_.documents().next(from).value_or(corpus_.end());
      if (method_ == Method::unlisted) wanted = scorer_.shelves()->next_unlisted(wanted);
      if (wanted >= corpus_.end()) return corpus_.end();
      DocumentId found = corpus_.end();
      for (const size_t term : method_ == Method::exhaustive ? all_terms_ : in_corpus_.leading()) {
        found = std::min(found, next_with(term, wanted));
      }
      if (found == from) return from;
      from = found;
    }
  }

  /// No element has more of a term than its document.
  void bound_terms(DocumentView& view) {
    for (const size_t term : all_terms_) {
      MaxScore::List& list = in_document_.lists()[term];
      if (!list.can_lead) continue;
      const TermCursor::Count most = scorer_.cursor(term).estimate(view, Element::root(view, {}));
      list.size = most.scored + (most.any ? 1 : 0);
      list.bound = for_any_target(
          [&](bool is_root) { return scorer_.bound(term, scorer_.best_basis(is_root), most.scored); });
    }
    if (surroundings_) in_document_.set_base(surroundings_->bound(view));
    in_document_.divide(top_, place_);
  }

  void rank(DocumentView& view) {
    if (method_ != Method::exhaustive) {
      bound_terms(view);
      if (in_document_.leading().empty()) return;
    }
    if (targets_.is_listed()) return rank_listed(view);
    const Element root = Element::root(view, roots_.in(view).path);
    if (method_ == Method::exhaustive || !targets_.only_roots()) return sweep(view, root);
    if (targets_.has_path(root.path)) rank_alone(view, root);
  }

  void rank_listed(DocumentView& view) {
    for (std::span rest = targets_.listed_in(view.id()); !rest.empty(); rest = rest.subspan(listed_.size())) {
      const Element outermost = Element::at(view, rest.front().node.token);
      const auto is_inside = [&](const DocumentNode& each) {
        return each.node.token < outermost.end.tokens();
      };
      listed_ = {rest.begin(), std::ranges::partition_point(rest, is_inside)};
      if (listed_.size() == 1 && method_ != Method::exhaustive) {
        rank_alone(view, outermost);
      } else {
        sweep(view, outermost);
      }
    }
  }

  bool is_target(const Sweep::Visit& visit) const {
    if (!targets_.is_listed()) return targets_.has_path(visit.path);
    return std::ranges::binary_search(listed_, NodeRef{visit.start}, {}, &DocumentNode::node);
  }

  void sweep(DocumentView& view, const Element& top) {
    sweep_.begin(view, top, sweeps_all_ ? all_terms_ : in_document_.leading(), targets_.covered_paths());
    while (Sweep::Visit* visit = sweep_.next()) {
      if (focus_) {
        focus_->add(view, *visit);
      } else if (is_target(*visit)) {
        const Element element = Element::between(view, visit->path, visit->start, visit->end);
        const Basis basis = scorer_.basis(element);
        if (!sweeps_all_ && !complete(view, element, basis, visit->frequencies)) continue;
        offer(view, element, basis, visit->frequencies);
        if (!sweeps_all_ && in_document_.narrow(top_, place_)) sweep_.keep_only(in_document_.leading());
      }
    }
  }

  bool admits(double bound) const { return top_.admits(bound * kRoundingMargin, place_); }

  double bound(size_t term, DocumentView& view, const Element& element, Basis basis) {
    if (in_document_.lists()[term].bound == 0) return 0;
    return scorer_.bound(term, basis, scorer_.cursor(term).estimate(view, element).scored);
  }

  /// Adds the frequencies of the trailing terms, unless the element turns out to have no chance.
  bool complete(DocumentView& view, const Element& element, Basis basis, std::span<Frequency> frequencies) {
    double most = 0;
    for (const size_t term : in_document_.leading())
      most += scorer_.term_score(term, basis, frequencies[term].weighted);
    const std::span trailing = in_document_.trailing();
    for (size_t left = trailing.size();; most += bound(trailing[--left], view, element, basis)) {
      if (!admits(most + in_document_.trailing_bound(left))) return false;
      if (left == 0) break;
    }
    for (const size_t term : trailing) frequencies[term] = scorer_.frequency(term, view, element);
    return true;
  }

  /// For a target that holds no other.
  void rank_alone(DocumentView& view, const Element& element) {
    const Basis basis = scorer_.basis(element);
    double most = surroundings_ ? surroundings_->bound(view) : 0;
    for (const size_t term : all_terms_) most += bound(term, view, element, basis);
    if (!admits(most)) return;
    for (const size_t term : all_terms_) frequencies_[term] = scorer_.frequency(term, view, element);
    offer(view, element, basis, frequencies_);
  }

  void offer(DocumentView& view, const Element& element, Basis basis,
             std::span<const Frequency> frequencies) {
    const std::optional<double> own = scorer_.score(frequencies, basis);
    if (!own ||
        (surroundings_ && method_ != Method::exhaustive && !admits(*own + surroundings_->bound(view))))
      return;
    top_.offer({*own + (surroundings_ ? surroundings_->score(view, element) : 0), place_, element.start()});
  }

  Scorer& scorer_;
  Corpus& corpus_;
  const Targets& targets_;
  Method method_;
  TopHits& top_;
  bool sweeps_all_;  // bounds then only pass over whole documents
  std::vector<size_t> all_terms_;
  std::vector<std::vector<DocumentFinder>> finders_;
  std::vector<Frequency> frequencies_;
  Sweep sweep_;
  RootFinder roots_;
  std::optional<Surroundings> surroundings_;
  std::optional<Focus> focus_;
  MaxScore in_corpus_;
  MaxScore in_document_;
  Place place_;
  std::span<const DocumentNode> listed_;  // the targets within the element that is being ranked
};

}  // namespace

void rank_elements(Scorer& scorer, const Targets& targets, Method method, bool focused, TopHits& top) {
  ElementRanker(scorer, targets, method, focused, top).run();
}

}  // namespace xylem::reader::search
