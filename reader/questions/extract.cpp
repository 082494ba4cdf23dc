// The question `extract`: a row for each element, with the fields of the structure model.
#include "reader/inspect/element_walk.h"
#include "reader/questions/questions.h"
#include "reader/tables/json.h"
#include "reader/tables/result_reader.h"
#include "reader/view/type_ids.h"

namespace xylem::reader {
namespace {

class ElementCursor {
 public:
  ElementCursor(const Snapshot& snapshot, const Request& request)
      : result(request.subject.empty() ? Access::corpora(snapshot, request)
                                       : Corpora{Access::corpus_holding(snapshot, request.subject, request)},
               request),
        sets_(request.subject.empty()
                  ? document_sets(result.corpora(), request)
                  : std::vector{DocumentSet({result.corpora()[0]->open(request.subject)->id()})}) {}

  bool advance() {
    while (!walk || !walk->next()) {
      if (!open_next_document()) return false;
    }
    return true;
  }

  ResultReader result;  ///< at the document, for its columns
  std::optional<ElementWalk> walk;

 private:
  bool open_next_document() {
    walk.reset();
    for (; corpus_ < sets_.size(); ++corpus_, from_ = {}) {
      while (const std::optional<DocumentId> id = sets_[corpus_].next(from_)) {
        from_ = successor(*id);
        view_ = result.corpora()[corpus_]->open(*id);
        if (!view_) continue;
        result.move_to(Found{corpus_, *id});
        walk.emplace(*view_);
        return true;
      }
    }
    return false;
  }

  std::vector<DocumentSet> sets_;
  size_t corpus_ = 0;
  DocumentId from_{};
  ViewPointer view_;
};

std::string eid_of(const ElementWalk& walk) {
  std::string eid;
  append_eid(eid, walk.summary().type(walk.path_id()).name);
  return eid;
}

}  // namespace

std::unique_ptr<RowSource> answer_extract(const Snapshot& snapshot, const Request& request) {
  const auto cursor = std::make_shared<ElementCursor>(snapshot, request);
  const std::optional<ElementWalk>& row = cursor->walk;
  std::vector<Field> fields = {
      {"doc", [&row] { return NameText{std::string(row->document())}; }},
      {"label", [&row] { return row->label(); }},
      {"parent", [&row] { return unless_empty(row->parent_label()); }},
      {"path", [&row] { return row->locator().path({row->element()}); }},
      {"name", [&row] { return row->summary().name(row->path_id()); }},
      {"ssord", [&row] { return row->locator().ssord(row->element()); }},
      {"oetid", [&row] { return row->locator().oetid(row->element()); }},
      {"eid", [&row] { return eid_of(*row); }},
      {"etid", [&row] { return etid_of(row->summary(), row->path_id()); }},
      {"etid_path", [&row] { return etid_path_of(row->summary(), row->path_id()); }},
      {"col", [&row] { return row->child_labels(); }},
      {"ccount", [&row] { return row->child_count(); }},
      {"solst", [&row] { return row->namesake_labels(); }},
      {"scount", [&row] { return row->namesake_count(); }},
      {"start", [&row] { return byte_range(row->view(), row->element()).begin; }},
      {"end", [&row] { return byte_range(row->view(), row->element()).end; }},
      {"content", [&row] { return row->own_text(); }},
      {"content_length", [&row] { return row->own_text().size(); }},
      {"type",
       [&row] { return unless_empty(row->summary().symbol(row->summary().type(row->path_id()).data_type)); }},
      {"attributes", [&row] { return JsonText{attributes_as_json(row->view(), row->element())}; },
       shown_if(request.attributes)}};
  cursor->result.add_index_columns(fields);
  return std::make_unique<CursorRows>(request, std::move(fields), [cursor] { return cursor->advance(); });
}

}  // namespace xylem::reader
