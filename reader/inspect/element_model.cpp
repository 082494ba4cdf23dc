#include "reader/inspect/element_model.h"

#include <algorithm>

#include "reader/view/siblings.h"

namespace xylem::reader {

using namespace indexfmt;

namespace {

template <class Visit>
void for_each_child_element(DocumentView& view, TokenIndex parent, Visit visit) {
  for (TokenIndex child = element_from(view, parent + 1); child != kNoToken;
       child = element_from(view, view.end_of(child) + 1))
    visit(child);
}

std::string label_of_child(DocumentView& view, const std::string& parent_label, TokenIndex child) {
  if (parent_label.empty()) return "/";
  return (parent_label == "/" ? "" : parent_label) + '/' + view.step(child).to_string();
}

}  // namespace

std::string ElementModel::parent_label() {
  const std::string own = label();
  return own == "/" ? "" : own.substr(0, std::max<size_t>(own.rfind('/'), 1));
}

size_t ElementModel::child_count() {
  size_t count = 0;
  for_each_child_element(view(), element(), [&](TokenIndex /*child*/) { ++count; });
  return count;
}

std::vector<std::string> ElementModel::child_labels() {
  const std::string own = label();
  std::vector<std::string> labels;
  for_each_child_element(view(), element(),
                         [&](TokenIndex child) { labels.push_back(label_of_child(view(), own, child)); });
  return labels;
}

std::span<const ElementModel::Child> ElementModel::namesakes() {
  if (locator().position(element()) > 1) return {};
  const Level level = view().level(element());
  if (families_.size() <= level) families_.resize(size_t{level} + 1);
  Family& family = families_[level];
  if (family.corpus != &view().corpus() || family.view_serial != view().serial() ||
      element() < family.begin || element() > family.end) {
    family.children.clear();
    for_each_child_element(view(), view().parent(element()), [&](TokenIndex child) {
      family.children.push_back({name_of(child), child});
    });
    view().corpus().store().require(!family.children.empty(), "an element is no child of its parent");
    family.corpus = &view().corpus();
    family.view_serial = view().serial();
    family.begin = family.children.front().element;
    family.end = family.children.back().element;
    std::ranges::sort(family.children);
  }
  return std::ranges::equal_range(family.children, name_of(element()), {}, &Child::name);
}

std::vector<std::string> ElementModel::namesake_labels() {
  const std::span<const Child> all = namesakes();
  const std::string parent = all.empty() ? "" : parent_label();
  std::vector<std::string> labels;
  labels.reserve(all.size());
  for (const Child& child : all) labels.push_back(label_of_child(view(), parent, child.element));
  return labels;
}

std::string ElementModel::own_text() {
  DocumentView& its = view();
  std::string text;
  std::string scratch;
  for (TokenIndex child = its.first_child(element()); child != kNoToken; child = its.next_sibling(child)) {
    if (its.token(child).kind == TokenKind::text) text += decode_text(its.markup(child), scratch);
  }
  return text;
}

}  // namespace xylem::reader
