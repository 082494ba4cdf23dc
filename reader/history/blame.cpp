#include "reader/history/blame.h"

#include <algorithm>
#include <set>

#include "reader/history/differences.h"
#include "reader/history/version_change.h"
#include "reader/view/nodes.h"
#include "reader/view/siblings.h"

namespace xylem::reader {

using namespace indexfmt;

namespace {

std::string own_text_of(DocumentView& view, TokenIndex element) {
  std::string text;
  std::string scratch;
  for (TokenIndex child = view.first_child(element); child != kNoToken; child = view.next_sibling(child)) {
    if (view.token(child).kind == TokenKind::text) text += decode_text(view.markup(child), scratch);
  }
  return text;
}

/// The elements that have a start tag or a text of their own in some parts of a view.
std::set<TokenIndex> owners_in(DocumentView& view, const std::vector<Extent>& parts) {
  std::set<TokenIndex> owners;
  for (const Extent& part : parts) {
    for (TokenIndex i = part.begin.tokens(); i < part.end().tokens(); ++i) {
      if (view.token(i).is_element()) owners.insert(owners.end(), i);
      if (view.token(i).kind == TokenKind::text) owners.insert(view.parent(i));
    }
  }
  return owners;
}

class Blamer {
 public:
  Blamer(DocumentView& view, TokenIndex top) : view_(view) {
    for (TokenIndex i = top, end = view.end_of(top); i < end; ++i) {
      if (view.token(i).is_element()) rows_.push_back({i});
    }
    open_ = rows_.size();
  }

  std::vector<Blame> run() {
    VersionChanges changes(view_.corpus(), view_.id());
    const std::vector<Version>& versions = changes.versions();
    auto i = static_cast<size_t>(std::ranges::find(versions, view_.version().commit, &Version::commit) -
                                 versions.begin());
    view_.corpus().store().require(i < versions.size(), "a version is missing from its history");
    for (; i > 0 && !versions[i - 1].removed && open_ > 0; --i) take(changes.at(i));
    for (Blame& row : rows_) {
      if (row.commit == 0) row = {row.element, versions[i].commit, versions[i].number};
    }
    return std::move(rows_);
  }

 private:
  /// Null unless the element with this label is asked about, and has no answer yet.
  Blame* open_row(const Label& label) {
    const TokenIndex element = find_label(view_, label);
    const auto row = std::ranges::lower_bound(rows_, element, {}, &Blame::element);
    return row != rows_.end() && row->element == element && row->commit == 0 ? &*row : nullptr;
  }

  void take(const VersionChange& change) {
    DocumentView& before = *change.before;
    DocumentView& after = *change.after;
    std::set<Label> labels;
    for (const TokenIndex element : owners_in(before, change.removed))
      labels.insert(label_of(before, element));
    for (const TokenIndex element : owners_in(after, change.added)) labels.insert(label_of(after, element));
    for (const Label& label : labels) {
      Blame* row = open_row(label);
      if (row == nullptr) continue;
      const TokenIndex old_element = find_label(before, label);
      const TokenIndex new_element = find_label(after, label);
      if (new_element == kNoToken ||
          (old_element != kNoToken && same_tag(before, old_element, after, new_element) &&
           own_text_of(before, old_element) == own_text_of(after, new_element)))
        continue;
      *row = {row->element, after.version().commit, after.version().number};
      --open_;
    }
  }

  DocumentView& view_;
  std::vector<Blame> rows_;
  size_t open_ = 0;
};

}  // namespace

std::vector<Blame> blame(DocumentView& view, TokenIndex top) { return Blamer(view, top).run(); }

}  // namespace xylem::reader
