// The question `extract`: a row for each element, with the fields of the structure model.
#include "reader/inspect/element_model.h"
#include "reader/questions/questions.h"
#include "reader/tables/json.h"
#include "reader/tables/parallel_rows.h"
#include "reader/view/type_ids.h"

namespace xylem::reader {
namespace {

std::string eid_of(ElementModel& row) {
  std::string eid;
  indexfmt::append_eid(eid, row.summary().type(row.path_id()).name);
  return eid;
}

std::vector<Field> element_fields(ResultReader& result) {
  const auto row = std::make_shared<ElementModel>(result);
  std::vector<Field> fields = {
      result.document_field(),
      {"label", [row] { return row->label(); }},
      {"parent", [row] { return unless_empty(row->parent_label()); }},
      {"path", [row] { return row->locator().path({row->element()}); }},
      {"name", [row] { return row->summary().name(row->path_id()); }},
      {"ssord", [row] { return row->locator().ssord(row->element()); }},
      {"oetid", [row] { return row->locator().oetid(row->element()); }},
      {"eid", [row] { return eid_of(*row); }},
      {"etid", [row] { return etid_of(row->summary(), row->path_id()); }},
      {"etid_path", [row] { return etid_path_of(row->summary(), row->path_id()); }},
      {"col", [row] { return row->child_labels(); }},
      {"ccount", [row] { return row->child_count(); }},
      {"solst", [row] { return row->namesake_labels(); }},
      {"scount", [row] { return row->namesake_count(); }},
      {"start", [row] { return byte_range(row->view(), row->element()).begin; }},
      {"end", [row] { return byte_range(row->view(), row->element()).end; }},
      {"content", [row] { return row->own_text(); }},
      {"content_length", [row] { return row->own_text().size(); }},
      {"type",
       [row] { return unless_empty(row->summary().symbol(row->summary().type(row->path_id()).data_type)); }},
      {"attributes", [row] { return JsonText{attributes_as_json(row->view(), row->element())}; },
       shown_if(result.request().attributes)}};
  result.add_index_columns(fields);
  return chosen_fields(result.request(), std::move(fields));
}

class ElementRows : public RowSource {
 public:
  ElementRows(const Snapshot& snapshot, const Request& request)
      : corpora_(request.subject.empty()
                     ? Access::corpora(snapshot, request)
                     : Corpora{Access::corpus_holding(snapshot, request.subject, request)}),
        sets_(request.subject.empty() ? document_sets(corpora_, request)
                                      : std::vector{DocumentSet({corpora_[0]->open(request.subject)->id()})}),
        rows_(corpora_, request, element_fields, [this] { return next_element(); }) {
    fields.assign(rows_.fields().begin(), rows_.fields().end());
    page = {request.offset, request.limit};
  }

  bool next(std::vector<Cell>& cells) override { return rows_.next(cells); }

  uint64_t skip(uint64_t rows) override {
    uint64_t skipped = rows_.skip_taken(rows);
    while (skipped < rows && next_element()) ++skipped;
    return skipped;
  }

 private:
  std::optional<Found> next_element() {
    do {
      while (view_ && ++token_ < view_->token_count()) {
        if (view_->token(token_).is_element()) return Found{corpus_, view_->id(), {token_}};
      }
    } while (open_next_document());
    return std::nullopt;
  }

  /// The view is null if the document was removed.
  bool open_next_document() {
    for (; corpus_ < sets_.size(); ++corpus_, from_ = {}) {
      const std::optional<DocumentId> id = sets_[corpus_].next(from_);
      if (!id) continue;
      from_ = successor(*id);
      view_ = corpora_[corpus_]->open(*id);
      token_ = 0;
      return true;
    }
    return false;
  }

  Corpora corpora_;
  std::vector<DocumentSet> sets_;
  size_t corpus_ = 0;
  DocumentId from_{};
  ViewPointer view_;
  TokenIndex token_ = 0;
  ParallelRows rows_;
};

}  // namespace

std::unique_ptr<RowSource> answer_extract(const Snapshot& snapshot, const Request& request) {
  return std::make_unique<ElementRows>(snapshot, request);
}

}  // namespace xylem::reader
