// The question `query`: a row for each result of an XPath expression.
#include "reader/questions/query_items.h"
#include "reader/questions/questions.h"
#include "reader/tables/counts.h"
#include "reader/tables/parallel_rows.h"
#include "reader/tables/sorted_results.h"

namespace xylem::reader {
namespace {

std::vector<Field> node_fields(ResultReader& result) {
  std::vector<Field> fields = result.place_fields();
  for (Field& field : result.content_fields(Detail::brief)) fields.push_back(std::move(field));
  fields.push_back(ResultReader::headings_field([&result] { return result.node(); }));
  result.add_index_columns(fields);
  result.add_request_columns(fields);
  return fields;
}

/// The first time it uses up `first`, and after that it runs the query again.
ResultProducer producer_of(const Snapshot& snapshot, QueryItems& first, const ResultReader& reader) {
  return
      [snapshot, &first, &reader, is_used = false](const std::function<void(const Found&)>& visit) mutable {
        std::optional<QueryItems> again;
        QueryItems& items = std::exchange(is_used, true) ? again.emplace(snapshot, reader.request()) : first;
        for (uint64_t arrival = 0; std::optional<Found> found = items.next_found(reader); ++arrival) {
          found->arrival = arrival;
          visit(*found);
        }
      };
}

class NodeRows : public RowSource {
 public:
  NodeRows(const Snapshot& snapshot, const Request& request, QueryItems items)
      : snapshot_(snapshot),
        items_(std::move(items)),
        keys_(Access::corpora(snapshot, request), request),
        rows_(
            keys_.corpora(), request,
            [&request](ResultReader& result) { return chosen_fields(request, node_fields(result)); },
            [this] { return next_result(); }) {
    fields.assign(rows_.fields().begin(), rows_.fields().end());
    page = {request.offset, request.limit};
    if (!request.sort.empty())
      sorted_.emplace(keys_, node_fields(keys_), producer_of(snapshot, items_, keys_), page.end());
  }

  bool next(std::vector<Cell>& cells) override { return rows_.next(cells); }

  uint64_t skip(uint64_t rows) override {
    uint64_t skipped = rows_.skip_taken(rows);
    if (!sorted_) return skipped + items_.skip(rows - skipped);
    if (rows > UINT64_MAX / 2) return skipped + total(0) - sorted_taken_;
    while (skipped < rows && next_result()) ++skipped;
    return skipped;
  }

  uint64_t total(uint64_t passed) override {
    return sorted_ ? QueryItems(snapshot_, keys_.request()).skip(UINT64_MAX) : RowSource::total(passed);
  }

  std::optional<Item> item() override { return rows_.node(); }
  std::vector<std::string> hints() override { return items_.hints(); }
  std::string explain() override { return items_.explain(); }

  std::vector<std::string> warnings() override {
    FaultTally faults = rows_.faults();
    if (sorted_) faults.overlay(sorted_->faults());
    return faults.warnings(keys_.request());
  }

 private:
  std::optional<Found> next_result() {
    if (sorted_) {
      const std::optional<Found> found = sorted_->next();
      sorted_taken_ += found ? 1 : 0;
      return found;
    }
    return items_.next_found(keys_);
  }

  Snapshot snapshot_;
  QueryItems items_;
  ResultReader keys_;
  std::optional<SortedResults> sorted_;
  uint64_t sorted_taken_ = 0;
  ParallelRows rows_;
};

Cell cell_of(const Item& item) {
  if (const auto* truth = std::get_if<bool>(&item)) return *truth;
  const auto* number = std::get_if<double>(&item);
  return number != nullptr ? Cell(*number) : Cell(to_string(item));
}

std::unique_ptr<CursorRows> value_rows(const Request& request, const std::shared_ptr<QueryItems>& items) {
  if (request.group_by)
    throw Error(ErrorCode::usage, "only nodes can be grouped, and the query gives a value; write a path");
  if (!request.columns.empty() || !request.sort.empty() || !request.facets.empty()) {
    throw Error(ErrorCode::usage,
                "only nodes have columns, and the query gives values; write a path, or use XPath's sort()");
  }
  const auto item = std::make_shared<std::optional<Item>>();
  auto answer =
      std::make_unique<CursorRows>(request, std::vector<Field>{{"value", [item] { return cell_of(**item); }}},
                                   [=] { return (*item = items->next()).has_value(); });
  answer->current_item = [item] { return *item; };
  answer->skip_quickly = [items](uint64_t rows) { return items->skip(rows); };
  return answer;
}

}  // namespace

std::unique_ptr<RowSource> answer_query(const Snapshot& snapshot, const Request& request) {
  QueryItems first(snapshot, request);
  if (first.yields_nodes() && !asks_for_counts(request))
    return std::make_unique<NodeRows>(snapshot, request, std::move(first));

  const auto items = std::make_shared<QueryItems>(std::move(first));
  std::unique_ptr<CursorRows> answer;
  if (items->yields_nodes()) {
    ResultReader result(Access::corpora(snapshot, request), request);
    answer = count_results(result, producer_of(snapshot, *items, result));
  } else {
    answer = value_rows(request, items);
  }
  answer->advice = [items] { return items->hints(); };
  answer->plan = [items] { return items->explain(); };
  return answer;
}

}  // namespace xylem::reader
