#include "reader/tables/counts.h"

#include <algorithm>

#include "reader/columns/facet_counter.h"

namespace xylem::reader {

using namespace indexfmt;

namespace {

/// Counts by a column of the request, by a field whose cells are text, or else by a column of the index.
class Facet {
 public:
  Facet(const Corpora& corpora, const Request& request, const std::vector<Field>& fields,
        const std::string& name)
      : request_(request), values_(request.memory) {
    if (const auto own = std::ranges::find(request.columns, name, &Column::name);
        own != request.columns.end()) {
      computed_ = &*own;
      type_ = own->type;
      for (const std::shared_ptr<Corpus>& corpus : corpora) evaluators_.emplace_back(corpus, *own, request);
    } else if (const auto field = std::ranges::find(fields, name, &Field::name); field != fields.end()) {
      field_ = &*field;
    } else {
      type_ = stored_.emplace(corpora, name).type();
    }
  }

  ColumnType type() const { return type_; }

  FieldType value_type() const {
    if (field_ != nullptr) return field_->type;
    return type_ == ColumnType::list ? FieldType::text : field_type_of(type_);
  }

  void add(ResultReader& result) {
    const Found& found = result.found();
    if (stored_) return stored_->add(found.corpus, found.document);
    values_.next_result();
    if (field_ != nullptr) return values_.add(std::get<std::string>(field_->value()));
    evaluators_[found.corpus].evaluate(result.view(), Access::reference(result.node()), keys_);
    for (const std::string& key : keys_) values_.add(key);
  }

  bool is_stored() const { return stored_.has_value(); }

  /// REQUIRES: it is stored.
  void add(const DocumentBits& roots) { stored_->add(0, roots); }

  std::vector<Group> largest(uint64_t limit) {
    return stored_ ? stored_->largest(limit, request_.memory) : std::move(values_).largest(limit);
  }

  std::optional<std::string> warning() {
    CellFaults faults;
    for (ColumnEvaluator& evaluator : evaluators_) faults.add(evaluator.take_faults());
    return computed_ != nullptr ? faults.warning(*computed_) : std::nullopt;
  }

 private:
  const Request& request_;
  ColumnType type_ = ColumnType::text;
  const Field* field_ = nullptr;
  std::optional<FacetCounter> stored_;
  const Column* computed_ = nullptr;
  std::vector<ColumnEvaluator> evaluators_;  // for each corpus
  ValueCounts values_;
  Keys keys_;
};

struct FacetRow {
  std::string_view facet;
  Cell value;
  uint64_t count;
};

FieldType value_type_of(const std::vector<Facet>& facets) {
  const FieldType first = facets.front().value_type();
  return std::ranges::count(facets, first, &Facet::value_type) == std::ssize(facets) ? first : FieldType::any;
}

std::unique_ptr<CursorRows> facet_rows(ResultReader& result, const ResultProducer& produce,
                                       const std::function<std::optional<DocumentBits>()>& roots,
                                       std::vector<Field> fields) {
  const Request& request = result.request();
  for (Field& field : result.place_fields()) fields.push_back(std::move(field));
  fields.emplace_back("name", [&result] { return result.node().name(); });
  std::vector<Facet> facets;
  facets.reserve(request.facets.size());
  for (const std::string& name : request.facets) facets.emplace_back(result.corpora(), request, fields, name);
  if (const auto documents =
          roots && std::ranges::all_of(facets, &Facet::is_stored) ? roots() : std::nullopt) {
    for (Facet& facet : facets) facet.add(*documents);
  } else {
    produce([&](const Found& found) {
      result.move_to(found);
      for (Facet& facet : facets) facet.add(result);
    });
  }

  std::vector<FacetRow> rows;
  std::vector<std::string> warnings;
  for (size_t i = 0; i < facets.size(); ++i) {
    std::vector<Group> groups = facets[i].largest(Page{request.offset, request.limit}.end());
    for (size_t rank = request.offset; rank < groups.size(); ++rank)
      rows.push_back(
          {request.facets[i], value_of(facets[i].type(), std::move(groups[rank].value)), groups[rank].count});
    if (std::optional<std::string> warning = facets[i].warning()) warnings.push_back(std::move(*warning));
  }
  const Each row(std::move(rows));
  auto answer = std::make_unique<CursorRows>(
      request,
      std::vector<Field>{query_id_field(request),
                         {"facet", [row] { return row->facet; }},
                         {{"value", value_type_of(facets)}, [row] { return row->value; }, Detail::brief},
                         {"count", [row] { return row->count; }}},
      row);
  answer->page = {};  // each facet has had its own
  answer->faults = [warnings] { return warnings; };
  return answer;
}

std::unique_ptr<CursorRows> group_rows(ResultReader& result, const ResultProducer& produce) {
  const Request& request = result.request();
  std::vector<RelativeExpression> keys;
  for (const std::shared_ptr<Corpus>& corpus : result.corpora())
    keys.emplace_back(corpus, *request.group_by, request);
  ValueCounts counts(UINT64_MAX);
  produce([&](const Found& found) {
    result.move_to(found);
    counts.next_result();
    keys[found.corpus].for_each_string(result.view(), Access::reference(result.node()),
                                       [&](std::string_view value) {
                                         counts.add(value);
                                         return true;
                                       });
  });
  const Each row(std::move(counts).largest(UINT64_MAX));
  return std::make_unique<CursorRows>(request,
                                      std::vector<Field>{query_id_field(request),
                                                         {"value", [row] { return row->value; }},
                                                         {"count", [row] { return row->count; }}},
                                      row);
}

}  // namespace

bool asks_for_counts(const Request& request) {
  if (request.facets.empty() && !request.group_by) return false;
  if (!request.facets.empty() && request.group_by)
    throw Error(ErrorCode::usage, "give --facet or --group-by, not both");
  if (!request.sort.empty())
    throw Error(ErrorCode::usage,
                "counts come with the largest first; leave out --sort, or --facet and --group-by");
  return true;
}

std::unique_ptr<CursorRows> count_results(ResultReader& result, const ResultProducer& produce,
                                          const std::function<std::optional<DocumentBits>()>& roots,
                                          std::vector<Field> fields) {
  return result.request().group_by ? group_rows(result, produce)
                                   : facet_rows(result, produce, roots, std::move(fields));
}

Field query_id_field(const Request& request) {
  return {"query", [&request] { return request.query_id.value_or("1"); },
          shown_if(request.query_id.has_value())};
}

}  // namespace xylem::reader
