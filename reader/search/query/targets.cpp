#include "reader/search/query/targets.h"

#include <algorithm>

#include "reader/api/access.h"

namespace xylem::reader::search {

using namespace indexfmt;

std::vector<Targets> Targets::of(const Lexicon& lexicon, const SearchOptions& options) {
  const Corpora& corpora = lexicon.corpora();
  const std::vector<DocumentSet> documents = document_sets(corpora, options);
  std::vector<Targets> all;
  bool by_paths = true;
  for (size_t i = 0; i < corpora.size(); ++i) {
    Targets& targets = all.emplace_back(Targets(*corpora[i], documents[i]));
    if (options.in.empty()) {
      targets.only_roots_ = !options.focused;
    } else if (auto paths = selected_paths(*corpora[i], options.in, options)) {
      targets.set_paths(std::move(*paths));
    } else {
      by_paths = false;
    }
  }
  if (by_paths) return all;
  std::vector<std::vector<DocumentNode>> nodes = select_nodes(corpora, documents, options.in, options);
  for (size_t i = 0; i < corpora.size(); ++i) {
    all[i] = Targets(*corpora[i], documents[i]);
    all[i].set_list(*corpora[i], std::move(nodes[i]));
  }
  return all;
}

void Targets::set_paths(std::vector<bool> paths) {
  paths_ = std::move(paths);
  covered_.resize(summary_->size());
  only_roots_ = true;
  may_be_root_ = false;
  for (uint32_t i = 1; i < summary_->size(); ++i) {
    covered_[i] = paths_[i] || covered_[raw(summary_->parent(PathId{i}))];
    if (!paths_[i]) continue;
    only_roots_ &= is_root(PathId{i});
    may_be_root_ |= is_root(PathId{i});
  }
}

void Targets::set_list(Corpus& corpus, std::vector<DocumentNode> nodes) {
  std::vector<DocumentId> ids;
  ViewPointer view;
  for (DocumentNode& each : nodes) {
    if (!view || view->id() != each.document) view = corpus.open(ids.emplace_back(each.document));
    if (each.node == NodeRef{}) each.node.token = view->root();
    if (kind_of(*view, each.node) != NodeKind::element) {
      throw Error(ErrorCode::usage,
                  "only elements can be ranked, but the XPath selects a node of the kind '" +
                      std::string(to_string(kind_of(*view, each.node))) +
                      "'; add /.. to rank the elements that hold them");
    }
  }
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  documents_ = DocumentSet(std::move(ids));
  listed_ = std::move(nodes);
}

std::span<const DocumentNode> Targets::listed_in(DocumentId document) const {
  const auto found = std::ranges::equal_range(*listed_, document, {}, &DocumentNode::document);
  return {found.begin(), found.end()};
}

}  // namespace xylem::reader::search
