#include "reader/tables/result_reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>

#include "reader/columns/title.h"
#include "reader/view/headings.h"
#include "reader/view/type_ids.h"

namespace xylem::reader {

using namespace indexfmt;

ResultReader::ResultReader(Corpora corpora, const Request& request)
    : corpora_(std::move(corpora)),
      request_(request),
      index_columns_(shared_columns(corpora_)),
      stored_(corpora_.size() * index_columns_.size()) {
  for (const Column& column : request.columns) {
    if (std::ranges::count(request.columns, column.name, &Column::name) > 1)
      throw Error(ErrorCode::usage, fmt::format("two columns are called '{}'; rename one", column.name));
  }
  for (const std::shared_ptr<Corpus>& corpus : corpora_) {
    for (const Column& column : request.columns) evaluators_.emplace_back(corpus, column, request);
  }
}

Found ResultReader::locate(const Node& node) const {
  const DocumentView& its_view = *Access::document(node).view;
  size_t corpus = 0;
  while (&corpora_[corpus]->store() != &its_view.corpus().store()) ++corpus;
  assert(corpus < corpora_.size());
  return {corpus, its_view.id(), Access::reference(node)};
}

void ResultReader::move_to(const Found& found) {
  if (found.corpus != found_.corpus || found.document != found_.document) {
    document_.reset();
    name_.reset();
  }
  found_ = found;
  node_.reset();
}

void ResultReader::move_to(const Node& node) {
  move_to(locate(node));
  node_ = node;
}

const Node& ResultReader::node() {
  if (node_) return *node_;
  if (!document_) {
    Corpus& corpus = *corpora_[found_.corpus];
    ViewPointer opened = corpus.open(found_.document);
    corpus.store().require(opened != nullptr, "a result lies in no document");
    document_ = std::make_shared<OpenDocument>(std::move(opened));
  }
  const bool is_root = found_.node.token == Found::kRoot;
  return node_.emplace(Access::node(document_, is_root ? NodeRef{document_->view->root()} : found_.node));
}

Excerpt ResultReader::excerpt() { return {view(), Access::reference(node()), request_.clip}; }

Field ResultReader::document_field() {
  return {"doc", [this] {
            if (!name_) name_ = corpora_[found_.corpus]->catalog().name(found_.document);
            return NameText{std::string(*name_)};
          }};
}

std::vector<Field> ResultReader::place_fields() {
  return {document_field(),
          {"label", [this] { return node().label(); }, Detail::usual},
          {"path", [this] { return node().path(); }},
          {"kind", [this] { return to_string(node().kind()); }, Detail::usual}};
}

std::vector<Field> ResultReader::content_fields(Detail text_shown) {
  const bool clips = request_.clip != SIZE_MAX;
  const auto etid = [this]() -> std::optional<std::string> {
    if (node().kind() != NodeKind::element) return std::nullopt;
    return etid_of(view().corpus().summary(), view().token(Access::reference(node()).token).path);
  };
  return {{"text", [this, clips] { return clips ? excerpt().text : node().text(); }, text_shown},
          {"truncated", [this, clips] { return clips && excerpt().truncated; },
           clips ? text_shown : Detail::on_request},
          {"plain", [this] { return node().plain_text(); }, Detail::on_request},
          {"xml", [this] { return node().xml(); }, Detail::on_request},
          {"name", [this] { return node().name(); }, Detail::on_request},
          {"namespace", [this] { return node().namespace_uri(); }, Detail::on_request},
          {"etid", etid, Detail::on_request}};
}

Field ResultReader::headings_field(std::function<Node()> place) {
  const auto headings = [place = std::move(place)]() -> Cell {
    const Node its = place();
    return headings_around(*Access::document(its).view, Access::reference(its).token);
  };
  return {FieldInfo{"headings", FieldType::list}, headings, Detail::on_request};
}

Cell ResultReader::stored_cell(size_t column) {
  const Corpus& corpus = *corpora_[found_.corpus];
  std::optional<StoredColumn>& stored = stored_[found_.corpus * index_columns_.size() + column];
  if (!stored) stored.emplace(corpus.store(), column_named(corpus.store(), index_columns_[column]->name));
  stored->read(found_.document, corpus.commit(), keys_);
  return cell_of(index_columns_[column]->type, keys_);
}

Cell ResultReader::computed_cell(size_t column) {
  evaluators_[found_.corpus * request_.columns.size() + column].evaluate(view(), Access::reference(node()),
                                                                         keys_);
  return cell_of(request_.columns[column].type, keys_);
}

void ResultReader::add_index_columns(std::vector<Field>& fields, Detail title_shown) {
  for (size_t i = 0; i < index_columns_.size(); ++i) {
    const Column& column = *index_columns_[i];
    fields.emplace_back(
        FieldInfo{column.name, field_type_of(column.type)}, [this, i] { return stored_cell(i); },
        column.name == "title" ? title_shown : Detail::on_request);
  }
  if (std::ranges::find(fields, "title", &Field::name) == fields.end())
    fields.emplace_back(
        "title", [this] { return guess_title(view()); }, title_shown);
}

void ResultReader::add_request_columns(std::vector<Field>& fields) {
  if (request_.columns.empty()) return;
  for (Field& field : fields) {
    if (field.name != "query") field.shown = Detail::on_request;
  }
  for (size_t i = 0; i < request_.columns.size(); ++i) {
    const Column& column = request_.columns[i];
    std::erase_if(fields, [&](const Field& field) { return field.name == column.name; });
    fields.emplace_back(
        FieldInfo{column.name, field_type_of(column.type)}, [this, i] { return computed_cell(i); },
        Detail::brief);
  }
}

void ResultReader::add_content_and_columns(std::vector<Field>& fields) {
  for (Field& field : content_fields(Detail::on_request)) fields.push_back(std::move(field));
  add_index_columns(fields, Detail::full);
  add_request_columns(fields);
}

std::vector<CellFaults> ResultReader::take_faults() {
  std::vector<CellFaults> faults(request_.columns.size());
  for (size_t i = 0; i < evaluators_.size(); ++i) faults[i % faults.size()].add(evaluators_[i].take_faults());
  return faults;
}

void FaultTally::add(const std::vector<CellFaults>& faults) {
  by_column_.resize(std::max(by_column_.size(), faults.size()));
  for (size_t i = 0; i < faults.size(); ++i) by_column_[i].add(faults[i]);
}

void FaultTally::overlay(const FaultTally& other) {
  by_column_.resize(std::max(by_column_.size(), other.by_column_.size()));
  for (size_t i = 0; i < other.by_column_.size(); ++i) {
    if (other.by_column_[i].count > by_column_[i].count) by_column_[i] = other.by_column_[i];
  }
}

std::vector<std::string> FaultTally::warnings(const Request& request) const {
  std::vector<std::string> all;
  for (size_t i = 0; i < by_column_.size(); ++i) {
    if (std::optional<std::string> warning = by_column_[i].warning(request.columns[i]))
      all.push_back(std::move(*warning));
  }
  return all;
}

}  // namespace xylem::reader
