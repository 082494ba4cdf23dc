#include "reader/api/diff.h"

#include <fmt/core.h>

#include <array>

#include "reader/api/access.h"
#include "reader/history/differences.h"
#include "reader/history/patch_writer.h"
#include "reader/view/serialize.h"

namespace xylem {

using namespace indexfmt;

using namespace reader;

namespace {

/// One version's side of the differences.
class Side {
 public:
  explicit Side(DocumentView& view) : view_(view), locator_(view) {}

  Change at(Change::Kind kind, TokenIndex element) {
    return {kind, locator_.label({element}), locator_.path({element})};
  }

  /// Adds a change for each element among `nodes`, and returns the XML of the other nodes.
  std::string take(const std::vector<TokenIndex>& nodes, Change::Kind kind, std::vector<Change>& changes) {
    std::string rest;
    for (const TokenIndex node : nodes) {
      std::string xml = to_xml(view_, {node}, Inherited::nothing);
      if (!view_.token(node).is_element()) {
        rest += xml;
        continue;
      }
      Change& change = changes.emplace_back(at(kind, node));
      (kind == Change::Kind::deleted ? change.before : change.after) = std::move(xml);
    }
    return rest;
  }

 private:
  DocumentView& view_;
  Locator locator_;
};

}  // namespace

std::string_view to_string(Change::Kind kind) {
  constexpr std::array<std::string_view, 5> kNames = {"inserted", "deleted", "renamed", "attributes",
                                                      "content"};
  return kNames.at(static_cast<size_t>(kind));
}

std::pair<ViewPointer, ViewPointer> reader::open_versions(Corpus& corpus, std::string_view name,
                                                          std::optional<uint64_t> from,
                                                          std::optional<uint64_t> to) {
  if (from == 0 || to == 0) throw Error(ErrorCode::usage, "versions count from 1");
  const std::optional<Version> newest = corpus.catalog().version_at(corpus.id_of(name), corpus.commit());
  corpus.store().require(newest.has_value(), "a document has no version");
  const uint64_t newer = to.value_or(newest->number);
  return {corpus.open(name, from.value_or(std::max<uint64_t>(newer, 2) - 1)), corpus.open(name, newer)};
}

std::vector<Change> reader::changes_between(DocumentView& old_view, DocumentView& new_view) {
  Side old_side(old_view);
  Side new_side(new_view);
  std::vector<Change> changes;
  for (const Difference& difference : find_differences(old_view, new_view)) {
    Change change = new_side.at(Change::Kind::content, difference.new_element);
    if (difference.in_tag) {
      change.before = old_view.markup(difference.old_element);
      change.after = new_view.markup(difference.new_element);
      change.kind = markup_name(change.before) == markup_name(change.after) ? Change::Kind::attributes
                                                                            : Change::Kind::renamed;
    } else {
      const size_t known = changes.size();
      change.before = old_side.take(difference.old_nodes, Change::Kind::deleted, changes);
      change.after = new_side.take(difference.new_nodes, Change::Kind::inserted, changes);
      // Indentation that comes or goes with an element is no news, and nor is text that an element only
      // parted.
      const bool only_space = trim_space(change.before).empty() && trim_space(change.after).empty();
      if (changes.size() > known && (only_space || change.before == change.after)) continue;
    }
    changes.push_back(std::move(change));
  }
  return changes;
}

std::vector<Change> Snapshot::diff(std::string_view name, uint64_t from, uint64_t to) const {
  const auto [old_view, new_view] = open_versions(*Access::corpus_holding(*this, name), name, from, to);
  return changes_between(*old_view, *new_view);
}

std::string Snapshot::patch(std::string_view name, uint64_t from, uint64_t to) const {
  const auto [old_view, new_view] = open_versions(*Access::corpus_holding(*this, name), name, from, to);
  return write_patch(*old_view, *new_view);
}

}  // namespace xylem
