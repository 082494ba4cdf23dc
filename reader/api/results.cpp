#include <algorithm>
#include <unordered_map>

#include "reader/api/access.h"
#include "reader/matching/date_hint.h"
#include "reader/xpath/planning/read_paths.h"
#include "reader/xpath/relative_expression.h"
#include "reader/xpath/streaming/collection.h"
#include "reader/xpath/streaming/streams.h"
#include "reader/xpath/syntax/hints.h"
#include "reader/xpath/syntax/parser.h"

namespace xylem {

using namespace indexfmt;

namespace reader {

using xpath::Type;

/// What stands behind Results.
class QueryExecution {
 public:
  QueryExecution(xpath::Query query, const std::vector<std::shared_ptr<Corpus>>& corpora,
                 const QueryOptions& options)
      : options_(options),
        collection_(std::move(query), corpora, document_sets(corpora, options),
                    {.threads = options.threads}) {
    if (root().type == Type::nodes) stream_ = collection_.stream(root());
  }

  bool yields_nodes() const { return root().yields_nodes(); }

  std::optional<Item> next() {
    if (stream_)
      return has_node() ? std::optional(public_node(view(), batch_.nodes[taken_++])) : std::nullopt;
    const xpath::Item* item = items().next();
    if (item == nullptr) return std::nullopt;
    switch (item->type) {
      case xpath::ItemType::node: return public_node(item->view, item->node);
      case xpath::ItemType::boolean: return item->number != 0;
      case xpath::ItemType::number: return item->number;
      default: return item->text;
    }
  }

  std::optional<NodePlace> next_place() {
    if (!stream_ || !has_node()) return std::nullopt;
    return NodePlace{batch_.corpus, batch_.document, batch_.nodes[taken_++]};
  }

  uint64_t count() {
    if (stream_) return batch_.nodes.size() - std::exchange(taken_, batch_.nodes.size()) + stream_->count();
    if (items_ || root().type != Type::items) return items().count();
    items_.emplace();
    return collection_.evaluator(0).count(root(), {});
  }

  std::vector<Results::Group> group_by(std::string_view text) {
    std::vector<RelativeExpression> keys;
    keys.reserve(collection_.corpus_count());
    for (size_t i = 0; i < collection_.corpus_count(); ++i)
      keys.emplace_back(collection_.evaluator(i).corpus().shared_from_this(), text, options_);
    if (!yields_nodes())
      throw Error(ErrorCode::usage, "only nodes can be grouped, and the query gives a value; write a path");
    struct Counter {
      uint64_t nodes = 0;
      uint64_t last_node = 0;  // so that a node counts once under each value
    };
    std::unordered_map<std::string, Counter> counters;
    std::string value;
    if (!stream_) stream_ = xpath::batched(std::move(items()));
    for (uint64_t node = 1; has_node(); ++node) {
      keys[batch_.corpus].for_each_string(*view(), batch_.nodes[taken_++], [&](std::string_view found) {
        Counter& counter = counters[value = found];
        if (std::exchange(counter.last_node, node) != node) ++counter.nodes;
        return true;
      });
    }
    std::vector<Results::Group> groups;
    groups.reserve(counters.size());
    for (const auto& [name, counter] : counters) groups.push_back({name, counter.nodes});
    std::ranges::sort(groups, [](const auto& a, const auto& b) {
      return std::tie(b.count, a.value) < std::tie(a.count, b.value);
    });
    return groups;
  }

  std::string explain() const { return collection_.explain(); }

  std::vector<std::string> hints() {
    std::vector<const PathSummary*> summaries;
    for (size_t i = 0; i < collection_.corpus_count(); ++i)
      summaries.push_back(&collection_.evaluator(i).corpus().summary());
    std::vector<std::string> hints = xpath::name_hints(collection_.query(), summaries);
    for (size_t i = 0; i < summaries.size(); ++i) {
      std::vector<PathId> dates;
      xpath::paths_compared_with_dates(*summaries[i], collection_.query()).for_each([&](PathId path) {
        dates.push_back(path);
      });
      if (std::optional<std::string> hint = date_hint(collection_.evaluator(i).corpus(), dates)) {
        hints.push_back(std::move(*hint));
        break;
      }
    }
    return hints;
  }

 private:
  const xpath::Expr& root() const { return collection_.query().root; }

  Item public_node(const ViewPointer& view, NodeRef node) {
    if (!document_ || document_->view != view) document_ = std::make_shared<OpenDocument>(view);
    return Access::node(document_, node);
  }

  bool has_node() {
    if (taken_ < batch_.nodes.size()) return true;
    taken_ = 0;
    batch_.nodes.clear();
    xpath::DocumentNodes next;
    if (!stream_->next_unopened(next)) return false;
    batch_ = std::move(next);
    return true;
  }

  const ViewPointer& view() {
    if (!batch_.view) batch_.view = collection_.evaluator(batch_.corpus).open(batch_.document);
    return batch_.view;
  }

  xpath::ItemStream& items() {
    return items_ ? *items_ : items_.emplace(collection_.evaluator(0).results(root(), {}));
  }

  QueryOptions options_;
  xpath::Collection collection_;
  xpath::StreamPointer stream_;  // null unless the query gives a node set
  xpath::DocumentNodes batch_;
  std::shared_ptr<OpenDocument> document_;
  std::optional<xpath::ItemStream> items_;  // otherwise, once the first is asked for
  size_t taken_ = 0;                        // of the batch
};

std::optional<NodePlace> Access::next_place(Results& results) { return results.run_->next_place(); }

}  // namespace reader

Results::Results(std::unique_ptr<reader::QueryExecution> run) : run_(std::move(run)) {}
Results::Results(Results&&) noexcept = default;
Results& Results::operator=(Results&&) noexcept = default;
Results::~Results() = default;

bool Results::yields_nodes() const { return run_->yields_nodes(); }
std::optional<Item> Results::next() { return run_->next(); }
uint64_t Results::count() { return run_->count(); }
std::vector<Results::Group> Results::group_by(std::string_view xpath) { return run_->group_by(xpath); }
std::string Results::explain() const { return run_->explain(); }
std::vector<std::string> Results::hints() const { return run_->hints(); }

Results Snapshot::query(std::string_view xpath, const QueryOptions& options) const {
  return Results(std::make_unique<reader::QueryExecution>(reader::xpath::parse(xpath, options),
                                                          reader::Access::corpora(*this, options), options));
}

}  // namespace xylem
