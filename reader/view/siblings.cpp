#include "reader/view/siblings.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "xylem/error.h"

namespace xylem::reader {

using namespace indexfmt;

namespace {

std::vector<Occurrences*> child_lists(DocumentView& view, TokenIndex parent, const PathFilter& wanted) {
  const PathSummary& summary = view.corpus().summary();
  std::vector<Occurrences*> lists;
  summary.for_each_child(view.token(parent).path, [&](PathId child) {
    if (summary.is_element(child) && wanted(child)) lists.push_back(&view.corpus().elements_of(child));
  });
  return lists;
}

uint64_t count_in(DocumentView& view, const std::vector<Occurrences*>& lists, TokenIndex begin,
                  TokenIndex end) {
  uint64_t count = 0;
  for (Occurrences* list : lists) count += list->count(view, begin, end);
  return count;
}

TokenIndex find_step(DocumentView& view, TokenIndex parent, const Step& step) {
  const Level level = view.level(parent) + 1;
  // Both bounds lie between children, and the child sought lies within them.
  for (TokenIndex begin = parent + 1, end = view.end_of(parent); begin < end;) {
    const TokenIndex middle = view.ancestor_on(level, begin + (end - begin) / 2);
    const TokenIndex child = element_from(view, middle);
    view.corpus().store().require(middle >= begin, "an element's children are out of order");
    if (child >= end || view.step(child) > step) {
      end = middle;
    } else if (view.step(child) == step) {
      return child;
    } else {
      begin = view.end_of(child) + 1;
    }
  }
  return kNoToken;
}

/// For a path as results print it. A step without a number must be the only child of its name.
TokenIndex require_path(DocumentView& view, std::string_view path) {
  const PathSummary& summary = view.corpus().summary();
  TokenIndex element = 0;
  std::string_view rest = path;
  do {
    const std::string_view step = rest.substr(0, rest.find('/', 1));
    rest.remove_prefix(step.size());
    const size_t bracket = std::min(step.find('['), step.size());
    const std::string_view name = step.substr(0, bracket).substr(std::min<size_t>(bracket, 1));
    uint64_t ordinal = 1;
    const bool is_numbered =
        bracket < step.size() && step.back() == ']' &&
        std::from_chars(step.begin() + bracket + 1, step.end(), ordinal).ptr == step.end() - 1;
    if (!step.starts_with('/') || name.empty() || name.find_first_of("0123456789.-") == 0 ||
        name.find_first_of("@(* ") != std::string_view::npos || (bracket < step.size() && !is_numbered)) {
      throw Error(ErrorCode::usage,
                  fmt::format("'{}' is not a label, such as / or /2/1.5, or an element's path, such as "
                              "/play[1]/act[2]",
                              path));
    }
    const PathFilter is_named = [&](PathId child) { return summary.name(child) == name; };
    if (!is_numbered && nth_child(view, element, 2, is_named) != kNoToken)
      throw Error(ErrorCode::usage,
                  fmt::format("{0} has several elements {1}; say which, as in {1}[1]", path, name));
    element = nth_child(view, element, ordinal, is_named);
  } while (!rest.empty() && element != kNoToken);
  if (element != kNoToken) return element;
  throw Error(ErrorCode::not_found,
              fmt::format("version {} of '{}' has no element {}; `xylem query` prints paths",
                          view.version().number, view.corpus().catalog().name(view.id()), path));
}

}  // namespace

TokenIndex element_from(DocumentView& view, TokenIndex from) {
  while (!view.token(from).is_tag()) ++from;
  return view.token(from).kind == TokenKind::start ? from : kNoToken;
}

TokenIndex element_before(DocumentView& view, TokenIndex end) {
  while (!view.token(end - 1).is_tag()) --end;
  return view.token(end - 1).kind == TokenKind::end ? view.start_of(end - 1) : kNoToken;
}

uint64_t count_children(DocumentView& view, TokenIndex parent, TokenIndex end, const PathFilter& wanted) {
  if (end - parent > kWalkableTokens) return count_in(view, child_lists(view, parent, wanted), parent, end);
  uint64_t count = 0;
  for (TokenIndex child = element_from(view, parent + 1); child < end;
       child = element_from(view, view.end_of(child) + 1)) {
    if (wanted(view.token(child).path)) ++count;
  }
  return count;
}

TokenIndex nth_child(DocumentView& view, TokenIndex parent, uint64_t ordinal, const PathFilter& wanted) {
  constexpr int kWalkedChildren = 256;
  TokenIndex child = ordinal == 0 ? kNoToken : element_from(view, parent + 1);
  for (int walked = 0; child != kNoToken && walked < kWalkedChildren; ++walked) {
    if (wanted(view.token(child).path) && --ordinal == 0) return child;
    child = element_from(view, view.end_of(child) + 1);
  }
  if (child == kNoToken) return kNoToken;
  const std::vector<Occurrences*> lists = child_lists(view, parent, wanted);
  const TokenIndex end = view.end_of(parent);
  const TokenIndex found = first_where(
      child, end, [&](TokenIndex last) { return count_in(view, lists, child, last + 1) >= ordinal; });
  return found < end ? found : kNoToken;
}

TokenIndex find_label(DocumentView& view, const Label& label) {
  TokenIndex element = view.root();
  for (auto step = label.begin(); step != label.end() && element != kNoToken; ++step) {
    element = find_step(view, element, *step);
  }
  return element;
}

std::vector<RetiredSteps> retired_steps(Corpus& corpus, DocumentId document, const Label& parent) {
  std::vector<RetiredSteps> retired;
  const std::string prefix = catalog_key::retired(document, to_string(parent));
  MergedCursor records = corpus.catalog().cursor();
  for (records.seek(prefix); records.within(prefix); records.next()) {
    retired.push_back(read_retired(records.newest_value()));
  }
  return retired;
}

TokenIndex require_label(DocumentView& view, std::string_view text) {
  std::optional<Label> label = parse_label(text);
  if (!label) return require_path(view, text);
  if (const TokenIndex element = find_label(view, *label); element != kNoToken) return element;

  Label parent;
  for (TokenIndex element = find_step(view, view.root(), label->front()); element != kNoToken;) {
    parent.push_back((*label)[parent.size()]);
    element = find_step(view, element, (*label)[parent.size()]);
  }
  const Step& missing = (*label)[parent.size()];
  const bool deleted = std::ranges::any_of(
      retired_steps(view.corpus(), view.id(), parent),
      [&](const RetiredSteps& steps) { return steps.first <= missing && missing <= steps.last; });
  throw Error(ErrorCode::not_found,
              fmt::format("version {} of '{}' has no element {}{}; `xylem extract` lists the labels",
                          view.version().number, view.corpus().catalog().name(view.id()), text,
                          deleted ? ": that label was deleted, and is never given again" : ""));
}

Label label_of(DocumentView& view, TokenIndex element) {
  Label label;
  for (; element != 0 && view.level(element) > 1; element = view.parent(element))
    label.push_back(view.step(element));
  std::ranges::reverse(label);
  return label;
}

}  // namespace xylem::reader
