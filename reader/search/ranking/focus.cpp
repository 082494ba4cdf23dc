#include "reader/search/ranking/focus.h"

#include <cmath>
#include <utility>

namespace xylem::reader::search {

using namespace indexfmt;

namespace {

constexpr double kPassageWords = 200;
constexpr uint64_t kPhraseWords = 10;

}  // namespace

double focus_factor(Model model, const Element& element) {
  const auto length = static_cast<double>(element.length());
  return model != Model::decay && length > kPassageWords ? std::sqrt(kPassageWords / length) : 1;
}

/// An emphasised word or a reference is no answer by itself.
bool Focus::is_running_text(DocumentView& view, const Element& element) {
  const auto has_words = [&](TokenIndex i) {
    return view.token(i).kind == TokenKind::text &&
           view.offset(Lane::words, i + 1) > view.offset(Lane::words, i);
  };
  return scorer_.profile().rules[element.path].is_inline ||
         (element.length() <= kPhraseWords &&
          (has_words(element.start() - 1) || has_words(element.end.tokens() + 1)));
}

void Focus::add(DocumentView& view, const Sweep::Visit& visit) {
  const Level depth = view.corpus().summary().depth(visit.path);
  const Inside nothing{top_.provisional()};
  if (by_depth_.size() <= depth) by_depth_.resize(depth + 1, nothing);
  Inside inside = std::exchange(by_depth_[depth], nothing);

  const Element element = Element::between(view, visit.path, visit.start, visit.end);
  const bool in_text = is_running_text(view, element);
  const bool only_wraps = !visit.has_own_matches && inside.parts == 1;
  if (!in_text && !only_wraps) {
    const std::optional<double> score = scorer_.score(visit.frequencies, scorer_.basis(element));
    if (const double focused = score.value_or(0) * focus_factor(scorer_.model(), element);
        score && focused > inside.best) {
      inside = {nothing.picks, focused};
      const double around = surroundings_ != nullptr ? surroundings_->score(view, element) : 0;
      inside.picks.offer({focused + around, {scorer_.corpus_number(), view.id()}, visit.start});
    }
  }
  if (depth == 1) return top_.absorb(std::move(inside.picks));
  Inside& siblings = by_depth_[depth - 1];
  siblings.picks.absorb(std::move(inside.picks));
  siblings.best = std::max(siblings.best, inside.best);
  siblings.parts += in_text ? 2 : 1;
}

}  // namespace xylem::reader::search
