#include "reader/search/ranking/feedback.h"

#include <algorithm>
#include <cmath>

#include "reader/search/snippets/snippet.h"

namespace xylem::reader::search {

using namespace indexfmt;

namespace {

constexpr uint64_t kWordsReadOfHit = 500;
constexpr size_t kWordsAdded = 10;

}  // namespace

void Feedback::add(Scorer& scorer, DocumentView& view, const Element& element, double score) {
  const WordRange window = best_window(scorer, view, element, kWordsReadOfHit);
  const auto add_word = [&](std::string_view word) {
    if (lexicon_.profile().is_stop_word(word)) return;
    Share& share = shares_.try_emplace(lexicon_.term_of(word), Share{std::string(word)}).first->second;
    share.weight += score / static_cast<double>(window.end - window.begin);
  };
  read_passage(view, scorer.profile(), element, window)
      .for_each_word(window.begin, window.end, scorer.profile().splitter, add_word);
}

SearchPlan Feedback::expand(SearchPlan plan) {
  struct Choice {
    const Share* share;
    WordGroupPointer group;
    double merit;
  };
  // A word's share of the hits, times its rarity: without that, the commonest words of the corpus would be
  // chosen.
  std::vector<Choice> choices;
  for (const auto& [term, share] : shares_) {
    WordGroupPointer group = lexicon_.word(share.word);
    const auto holders = static_cast<double>(group->statistics.elements);
    const auto all = static_cast<double>(lexicon_.totals().elements_with_words);
    if (holders > 0 && share.weight > 0)
      choices.push_back({&share, std::move(group), share.weight * std::log(all / holders)});
  }
  std::ranges::stable_sort(choices, std::greater(), &Choice::merit);
  choices.resize(std::min(choices.size(), kWordsAdded));

  double asked = 0;
  double chosen = 0;
  for (const Term& term : plan.terms)
    asked += term.sought ? term.boost * static_cast<double>(term.groups.size()) : 0;
  for (const Choice& choice : choices) chosen += choice.share->weight;
  for (Choice& choice : choices) {
    plan.conditions.push_back({Occur::optional, plan.terms.size()});
    plan.terms.push_back({choice.share->word + " (feedback)", {std::move(choice.group)}});
    plan.terms.back().boost = asked * choice.share->weight / chosen;
  }
  return plan;
}

}  // namespace xylem::reader::search
