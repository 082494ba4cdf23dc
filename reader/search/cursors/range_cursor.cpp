#include "reader/search/cursors/range_cursor.h"

#include <algorithm>

#include "reader/view/nodes.h"

namespace xylem::reader::search {
namespace {

/// An element whose value is listed is a start, a text and an end.
constexpr uint64_t kStartToEnd = 2;

/// A longer text is taken for no number or date, so that it need not be put together.
constexpr size_t kLongestValue = 4096;

}  // namespace

RangeCursor::RangeCursor(Corpus& corpus, const ValueRange& range, const RangeLists& lists)
    : summary_(corpus.summary()),
      range_(range),
      named_(lists.named),
      element_ends_(corpus.store(), lists.element_ends),
      attribute_owners_(corpus.store(), lists.attribute_owners),
      unread_(corpus.store(), lists.unread) {}

TokenIndex RangeCursor::next(DocumentView& view, TokenIndex from, TokenIndex end) {
  for (;; ++from) {
    const TokenIndex listed_end = element_ends_.next(view, from + kStartToEnd);
    const TokenIndex listed = listed_end == kEnd ? kEnd : listed_end - kStartToEnd;
    const TokenIndex owner = attribute_owners_.next(view, from);
    const TokenIndex unread = unread_.next(view, from);
    from = std::min({listed, owner, unread});
    if (from >= end) return kEnd;
    // Values are listed by name, and the field may be a path.
    const PathId path = view.token(from).path;
    if ((from == listed && named_[raw(path)]) || (from == owner && has_named_attribute(path)) ||
        (from == unread && read_and_test(view, from))) {
      return from;
    }
  }
}

bool RangeCursor::has_named_attribute(PathId element) const {
  bool found = false;
  summary_.for_each_child(element,
                          [&](PathId path) { found |= named_[raw(path)] && !summary_.is_element(path); });
  return found;
}

bool RangeCursor::read_and_test(DocumentView& view, TokenIndex element) {
  const PathId own = view.token(element).path;
  bool found = false;
  if (named_[raw(own)]) {
    const std::string_view value = string_value(view, {element}, scratch_, kLongestValue);
    found = value.size() <= kLongestValue && range_.holds(value);
  }
  summary_.for_each_child(own, [&](PathId path) {
    if (!found && named_[raw(path)] && !summary_.is_element(path))
      found = range_.holds(attribute_of(view, element, summary_.name(path)).value_or(""));
  });
  return found;
}

}  // namespace xylem::reader::search
