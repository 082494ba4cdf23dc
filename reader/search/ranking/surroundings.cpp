#include "reader/search/ranking/surroundings.h"

#include <fmt/core.h>

#include <cassert>
#include <utility>

namespace xylem::reader::search {

using namespace indexfmt;

namespace {

constexpr double kDocumentShare = 2;
constexpr double kParentShare = 0.25;
constexpr double kHeadingShare = 0.25;

/// A heading is a title, perhaps with a number before it.
constexpr size_t kMostHeadingElements = 2;
constexpr uint64_t kMostHeadingWords = 20;

/// `node` itself if it is an element.
TokenIndex element_from(DocumentView& view, TokenIndex node) {
  while (node != kNoToken && view.token(node).kind != TokenKind::start) node = view.next_sibling(node);
  return node;
}

}  // namespace

bool Surroundings::counts(size_t term) const {
  return scorer_.plan().terms[term].sought && !scorer_.plan().terms[term].range;
}

double Surroundings::ceiling(size_t term) const {
  return !counts(term) ? 0
                       : kDocumentShare * scorer_.term_weight(term, true) +
                             (kParentShare + kHeadingShare) * scorer_.term_weight(term, false);
}

double Surroundings::bound(size_t term, Basis of_root, double count) const {
  return count == 0 || !counts(term) ? 0
                                     : kDocumentShare * scorer_.term_score(term, of_root, count) +
                                           (kParentShare + kHeadingShare) * scorer_.term_weight(term, false);
}

double Surroundings::bm25(DocumentView& view, const Element& element, bool is_root) {
  const Basis basis = Scorer::basis(is_root, element.length(), scorer_.average_length(element.path));
  double sum = 0;
  for (size_t term = 0; term < scorer_.plan().terms.size(); ++term) {
    if (!counts(term)) continue;
    const uint64_t count = scorer_.cursor(term).count(view, element).scored;
    sum += scorer_.term_score(term, basis, static_cast<double>(count));
    if (is_root && count > 0) bound_ += (kParentShare + kHeadingShare) * scorer_.term_weight(term, false);
  }
  return sum;
}

void Surroundings::enter(DocumentView& view) {
  if (std::exchange(view_serial_, view.serial()) == view.serial()) return;
  ancestors_.clear();
  bound_ = 0;
  document_score_ = kDocumentShare * bm25(view, Element::root(view, roots_.in(view).path), true);
  bound_ += document_score_;
}

double Surroundings::bound(DocumentView& view) {
  enter(view);
  return bound_;
}

/// No vocabulary is known, so shape tells: a heading is short, comes before all other words of its parent,
/// and is not the first of several elements of one name.
void Surroundings::read_heading(DocumentView& view, Ancestor& ancestor) {
  const uint64_t first_word = ancestor.element.begin[Lane::words];
  uint64_t next_word = first_word;
  TokenIndex child = element_from(view, view.first_child(ancestor.element.start()));
  for (size_t taken = 0; taken < kMostHeadingElements && child != kNoToken; ++taken) {
    const Element part = Element::at(view, child);
    if (part.begin[Lane::words] != next_word || part.end[Lane::words] - first_word > kMostHeadingWords)
      return;
    child = element_from(view, view.next_sibling(child));
    if (child == kNoToken || view.token(child).path == part.path) return;
    next_word = part.end[Lane::words];
    ancestor.heading_end = part.end.tokens();
    for (size_t term = 0; term < ancestor.in_headings.size(); ++term) {
      if (counts(term) && scorer_.cursor(term).count(view, part).scored > 0)
        ancestor.in_headings[term] = true;
    }
  }
}

void Surroundings::open_ancestors(DocumentView& view, const Element& element) {
  const auto holds = [&](const Element& outer) {
    return outer.start() < element.start() && element.start() < outer.end.tokens();
  };
  while (!ancestors_.empty() && !holds(ancestors_.back().element)) ancestors_.pop_back();
  const Level depth = view.corpus().summary().depth(element.path);
  assert(ancestors_.size() < depth);
  for (auto level = static_cast<Level>(ancestors_.size() + 1); level < depth; ++level) {
    Ancestor ancestor{Element::at(view, view.ancestor_on(level, element.start()))};
    ancestor.in_headings = ancestor.in_headings_above =
        ancestors_.empty() ? TermSet(scorer_.plan().terms.size())
                           : ancestors_.back().headings_over(ancestor.element);
    read_heading(view, ancestor);
    ancestors_.push_back(std::move(ancestor));
  }
}

Surroundings::Parts Surroundings::parts(DocumentView& view, const Element& element) {
  if (view.corpus().summary().depth(element.path) == 1) return {};
  enter(view);
  open_ancestors(view, element);
  Ancestor& parent = ancestors_.back();
  if (!parent.score) parent.score = kParentShare * bm25(view, parent.element, false);
  Parts found{document_score_, *parent.score};
  const TermSet& in_headings = parent.headings_over(element);
  for (size_t term = 0; term < in_headings.size(); ++term)
    found.headings += in_headings[term] ? kHeadingShare * scorer_.term_weight(term, false) : 0;
  return found;
}

double Surroundings::score(DocumentView& view, const Element& element) {
  const auto [document, parent, headings] = parts(view, element);
  return document + parent + headings;
}

std::string Surroundings::explain(DocumentView& view, const Element& element) {
  const auto [document, parent, headings] = parts(view, element);
  std::string text;
  for (const auto& [part, source] :
       {std::pair(document, "its document"), {parent, "its parent"}, {headings, "the headings above it"}}) {
    if (part > 0) text += fmt::format("\n  plus {:.4f} for {}", part, source);
  }
  return text;
}

}  // namespace xylem::reader::search
