#include "reader/xpath/streaming/select.h"

#include "reader/xpath/streaming/collection.h"
#include "reader/xpath/streaming/streams.h"
#include "reader/xpath/syntax/parser.h"

namespace xylem::reader {

using namespace indexfmt;

namespace {

std::vector<std::vector<DocumentNode>> all_nodes(xpath::Query query,
                                                 const std::vector<std::shared_ptr<Corpus>>& corpora,
                                                 const std::vector<DocumentSet>& documents,
                                                 uint64_t threads) {
  if (!query.root.may_be(xpath::ItemType::node)) {
    xpath::throw_syntax(query.text, query.root.span.begin,
                        "this gives a value, not nodes; write a path such as //p");
  }
  xpath::Collection collection(std::move(query), corpora, documents, {.threads = threads});
  const xpath::Expr& root = collection.query().root;
  const xpath::StreamPointer stream =
      root.type == xpath::Type::nodes
          ? collection.stream(root)
          : xpath::batched(collection.evaluator(0).sequences().in_document_order(root, {}, "XPTY0004"));
  std::vector<std::vector<DocumentNode>> nodes(corpora.size());
  for (xpath::DocumentNodes batch; stream->next_unopened(batch);) {
    for (const NodeRef node : batch.nodes) nodes[batch.corpus].push_back({batch.document, node});
  }
  return nodes;
}

std::optional<xpath::PathSet> whole_paths(const PathSummary& summary, const xpath::Expr& expr) {
  using namespace xpath;
  if (expr.kind == Expr::Kind::path) {
    if (!expr.operands.empty() || !selects_whole_types(expr.steps) ||
        expr.steps.back().axis == Axis::attribute) {
      return std::nullopt;
    }
    return type_steps(summary, NodeTypes::document(summary), expr.steps).back().paths;
  }
  if (expr.kind != Expr::Kind::union_) return std::nullopt;
  PathSet paths(summary);
  for (const Expr& operand : expr.operands) {
    const std::optional<PathSet> own = whole_paths(summary, operand);
    if (!own) return std::nullopt;
    paths = std::move(paths) | *own;
  }
  return paths;
}

}  // namespace

std::vector<std::vector<DocumentNode>> select_nodes(const std::vector<std::shared_ptr<Corpus>>& corpora,
                                                    const std::vector<DocumentSet>& documents,
                                                    std::string_view xpath, const QueryOptions& options) {
  return all_nodes(xpath::parse(xpath, options), corpora, documents, options.threads);
}

std::vector<NodeRef> select_in_document(Corpus& corpus, DocumentId document, std::string_view xpath,
                                        const QueryOptions& options,
                                        const std::optional<std::string>& default_namespace) {
  const auto found = all_nodes(xpath::parse(xpath, options, default_namespace), {corpus.shared_from_this()},
                               {DocumentSet(std::vector{document})}, options.threads);
  std::vector<NodeRef> nodes;
  for (const DocumentNode& one : found[0]) nodes.push_back(one.node);
  return nodes;
}

bool selects_only_roots(Corpus& corpus, std::string_view xpath, const QueryOptions& options) {
  const xpath::Query query = xpath::parse(xpath, options);
  if (query.root.kind != xpath::Expr::Kind::path || !query.root.operands.empty()) return false;
  const PathSummary& summary = corpus.summary();
  const xpath::NodeTypes types =
      xpath::type_steps(summary, xpath::NodeTypes::document(summary), query.root.steps).back();
  bool only_roots = types.sort == xpath::NodeTypes::Sort::elements;
  types.paths.for_each([&](PathId path) { only_roots = only_roots && summary.depth(path) == 1; });
  return only_roots;
}

std::optional<std::vector<bool>> selected_paths(Corpus& corpus, std::string_view xpath,
                                                const QueryOptions& options) {
  const std::optional<xpath::PathSet> paths =
      whole_paths(corpus.summary(), xpath::parse(xpath, options).root);
  if (!paths) return std::nullopt;
  std::vector<bool> flags(corpus.summary().size());
  paths->for_each([&](PathId path) { flags[raw(path)] = true; });
  return flags;
}

}  // namespace xylem::reader
