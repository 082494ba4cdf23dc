#include "reader/search/search.h"

#include <fmt/core.h>

#include <cmath>
#include <numeric>

#include "reader/search/query/search_hints.h"
#include "reader/search/ranking/feedback.h"
#include "reader/search/ranking/focus.h"
#include "reader/search/ranking/rank.h"
#include "reader/search/snippets/snippet.h"

namespace xylem::reader::search {
namespace {

constexpr double kGreatestWeight = 1e100;

const SearchOptions& checked(const SearchOptions& options) {
  if (options.focused && !options.in.empty()) {
    throw Error(ErrorCode::usage, "a focused search picks its own elements; give either `in` or `focused`");
  }
  if (options.decay && (std::isnan(*options.decay) || *options.decay < 0 || *options.decay > 1)) {
    throw Error(ErrorCode::usage,
                fmt::format("a decay of {} is out of range; give a number from 0 to 1", *options.decay));
  }
  for (const auto& [pattern, weight] : options.weights) {
    if (std::isnan(weight) || weight < 0 || weight > kGreatestWeight) {
      throw Error(ErrorCode::usage,
                  fmt::format("'{}' cannot weigh {}; give a number of 0 or more", pattern, weight));
    }
    if (pattern.empty() || pattern.find_first_of("@[] ") != std::string::npos) {
      throw Error(ErrorCode::usage,
                  fmt::format("'{}' cannot have a weight; give an element's name, or a path such as "
                              "sec/title",
                              pattern));
    }
  }
  return options;
}

}  // namespace

Search::Search(const Snapshot& snapshot, std::string_view words, const SearchOptions& options)
    : Search(snapshot, parse_search(words, options), options) {}

Search::Search(const Snapshot& snapshot, const Clause& query, const SearchOptions& options)
    : options_(checked(options)),
      lexicon_(Access::corpora(snapshot, options), !options.no_stem),
      targets_(Targets::of(lexicon_, options)) {
  for (size_t i = 0; i < targets_.size(); ++i)
    roots_.emplace_back(*lexicon_.corpora()[i], lexicon_.profile(i));
  set_plan(make_plan(query, lexicon_));
  if (options.feedback) add_feedback();
}

std::vector<std::string> Search::hints(const std::function<bool()>& finds_nothing) {
  return query_hints(plan_, lexicon_, finds_nothing);
}

uint64_t Search::count() {
  if (options_.exhaustive || !std::ranges::all_of(targets_, &Targets::only_roots))
    return rank(TopHits(0)).offered();
  rewind();
  uint64_t count = 0;
  for (Scorer& scorer : scorers_) count += match_documents(scorer, targets_[scorer.corpus_number()]).size();
  return count;
}

std::optional<DocumentBits> Search::matching_documents() {
  if (options_.exhaustive || targets_.size() > 1 || !targets_[0].only_roots()) return std::nullopt;
  rewind();
  return match_documents(scorers_[0], targets_[0]);
}

std::vector<Candidate> Search::best_among(DocumentBits documents, uint64_t room) {
  assert(targets_.size() == 1 && room > 0);
  rewind();
  TopHits top(room);
  rank(scorers_[0], targets_[0].within(std::move(documents)), top);
  return std::move(top).sorted();
}

void Search::for_each_match(const std::function<void(const Candidate&)>& visit) { rank(TopHits(visit)); }

std::vector<Candidate> Search::best() {
  if (options_.limit == 0) return {};
  std::vector<Candidate> best =
      rank(TopHits(options_.limit + std::min(options_.offset, UINT64_MAX - options_.limit))).sorted();
  best.erase(best.begin(),
             best.begin() + static_cast<std::ptrdiff_t>(std::min<uint64_t>(options_.offset, best.size())));
  return best;
}

std::vector<Hit> Search::hits(std::span<const Candidate> candidates, Description description) {
  std::vector<Hit> found;
  found.reserve(candidates.size());
  for (const Candidate& candidate : candidates) found.push_back({node_of(candidate), candidate.score});
  if (!description.snippet && !description.explanation) return found;

  // In document order, so that no block is read twice.
  std::vector<size_t> order(candidates.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {},
                    [&](size_t i) { return std::pair(candidates[i].place, candidates[i].element); });
  for (const size_t i : order) describe(scorers_[candidates[i].place.corpus], description, found[i]);
  return found;
}

void Search::set_plan(SearchPlan plan) {
  scorers_.clear();
  has_ranked_ = false;
  plan_ = std::move(plan);
  for (size_t corpus = 0; corpus < targets_.size(); ++corpus)
    scorers_.emplace_back(lexicon_, corpus, plan_, options_);
}

/// The cursors of phrases only move forward, so each pass over the documents needs new ones.
void Search::rewind() {
  if (has_ranked_) set_plan(std::move(plan_));
  has_ranked_ = true;
}

TopHits Search::rank(TopHits top) {
  rewind();
  for (Scorer& scorer : scorers_) rank(scorer, targets_[scorer.corpus_number()], top);
  return top;
}

void Search::rank(Scorer& scorer, const Targets& targets, TopHits& top) const {
  if (options_.exhaustive) return rank_elements(scorer, targets, Method::exhaustive, options_.focused, top);
  rank_pruned(scorer, targets, options_.focused, top);
}

void Search::add_feedback() {
  Feedback feedback(lexicon_);
  for (const Candidate& candidate : rank(TopHits(kFeedbackHits)).sorted()) {
    const Node node = node_of(candidate);
    DocumentView& view = *Access::document(node).view;
    feedback.add(scorers_[candidate.place.corpus], view, Element::at(view, Access::reference(node).token),
                 candidate.score);
  }
  set_plan(feedback.expand(plan_));
}

Node Search::node_of(const Candidate& candidate) {
  std::shared_ptr<OpenDocument>& document = documents_[candidate.place];
  if (!document) {
    document = std::make_shared<OpenDocument>(
        lexicon_.corpora()[candidate.place.corpus]->open(candidate.place.document));
  }
  RootFinder& roots = roots_[candidate.place.corpus];
  return Access::node(document,
                      {candidate.element == 0 ? roots.in(*document->view).start : candidate.element});
}

void Search::describe(Scorer& scorer, Description description, Hit& hit) const {
  DocumentView& view = *Access::document(hit.node).view;
  const Element element = Element::at(view, Access::reference(hit.node).token);
  if (const auto owner = description.snippet ? add_snippet(scorer, view, element, hit) : std::nullopt)
    hit.passage = Access::relative(hit.node, {*owner});
  if (!description.explanation) return;
  hit.explanation = scorer.explain(view, element);
  if (const double factor = focus_factor(options_.model, element); options_.focused && factor != 1) {
    hit.explanation += fmt::format("\n  times {:.4f} for its length, as the search is focused", factor);
  }
  if (options_.model == Model::context) hit.explanation += Surroundings(scorer).explain(view, element);
}

}  // namespace xylem::reader::search
