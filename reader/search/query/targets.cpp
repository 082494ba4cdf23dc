#include "reader/search/query/targets.h"

#include <algorithm>

#include "reader/api/access.h"

namespace xylem::reader::search {

using namespace indexfmt;

namespace {

/// All that decides which elements `in` selects from one store.
auto selection_of(const Corpus& corpus, const SearchOptions& options) {
  return std::tuple(corpus.commit(), options.in, options.variables, options.namespaces,
                    options.strict_namespaces, options.documents, options.filters, options.nesting_limit,
                    options.text_limit);
}

}  // namespace

/// An XPath that picks documents is a filter, and the next search often has the same. So each thread
/// remembers one.
std::vector<Targets> Targets::of(const Lexicon& lexicon, const SearchOptions& options) {
  const Corpora& corpora = lexicon.corpora();
  if (corpora.size() > 1 || options.in.empty()) return selected(corpora, options);
  struct Remembered {
    std::weak_ptr<const Store> store;
    decltype(selection_of(*corpora[0], options)) selection;
    Targets targets;
  };
  thread_local std::optional<Remembered> last;
  auto selection = selection_of(*corpora[0], options);
  if (last && last->store.lock() == corpora[0]->shared_store() && last->selection == selection)
    return {last->targets};
  std::vector<Targets> all = selected(corpora, options);
  if (all[0].only_roots()) last = Remembered{corpora[0]->shared_store(), std::move(selection), all[0]};
  return all;
}

Targets Targets::within(DocumentBits some) const {
  assert(!listed_);
  Targets fewer = *this;
  fewer.documents_ = documents_.narrowed(std::make_shared<const DocumentBits>(std::move(some)));
  return fewer;
}

std::vector<Targets> Targets::selected(const Corpora& corpora, const SearchOptions& options) {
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
    if (selects_only_roots(*corpora[i], options.in, options)) {
      all[i].set_roots(*corpora[i], nodes[i]);
    } else {
      all[i].set_list(*corpora[i], std::move(nodes[i]));
    }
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

void Targets::set_roots(Corpus& corpus, std::span<const DocumentNode> roots) {
  const auto bits = std::make_shared<DocumentBits>(corpus.end());
  for (const DocumentNode& root : roots) bits->add(root.document);
  only_roots_ = true;
  documents_ = DocumentSet(bits);
}

void Targets::set_list(Corpus& corpus, std::vector<DocumentNode> nodes) {
  std::vector<DocumentId> ids;
  ViewPointer view;
  only_roots_ = true;
  for (DocumentNode& each : nodes) {
    if (!view || view->id() != each.document) view = corpus.open(ids.emplace_back(each.document));
    if (each.node == NodeRef{}) each.node.token = view->root();
    if (kind_of(*view, each.node) != NodeKind::element) {
      throw Error(ErrorCode::usage,
                  "only elements can be ranked, but the XPath selects a node of the kind '" +
                      std::string(to_string(kind_of(*view, each.node))) +
                      "'; add /.. to rank the elements that hold them");
    }
    only_roots_ = only_roots_ && is_root(view->token(each.node.token).path);
  }
  if (only_roots_) return set_roots(corpus, nodes);
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  documents_ = DocumentSet(std::move(ids));
  listed_ = std::move(nodes);
}

std::span<const DocumentNode> Targets::listed_in(DocumentId document) const {
  const auto found = std::ranges::equal_range(*listed_, document, {}, &DocumentNode::document);
  return {found.begin(), found.end()};
}

}  // namespace xylem::reader::search
