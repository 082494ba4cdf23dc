// Computes the fields that a result of a query or a search has: those of its node, and its columns.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "reader/api/access.h"
#include "reader/columns/stored_column.h"
#include "reader/tables/excerpt.h"
#include "reader/tables/field.h"

namespace xylem::reader {

/// One result. It holds nothing open, so millions can be sorted, and any thread can read it.
struct Found {
  /// In place of a token: the document's root, which a search can rank without opening the document.
  static constexpr TokenIndex kRoot = kNoToken;

  size_t corpus = 0;
  DocumentId document{};
  NodeRef node;
  double score = 0;      ///< of a hit
  uint64_t arrival = 0;  ///< a query's results are numbered, since one node may come twice

  /// Of a line of a concordance: the positions of its match.
  struct {
    Lane lane{};
    uint64_t begin = 0;
    uint64_t end = 0;
  } words;
};

/// Gives each result to a visitor, in no certain order. It can be called again, and gives the same.
using ResultProducer = std::function<void(const std::function<void(const Found&)>&)>;

/// Belongs to one thread, as do its corpora. The fields that it makes refer to it, and read the result that
/// it was last moved to. A document is opened only if a field needs that.
class ResultReader {
 public:
  /// Throws if a column of `request` is wrong. `request` must outlive it.
  ResultReader(Corpora corpora, const Request& request);
  ResultReader(const ResultReader&) = delete;

  const Corpora& corpora() const { return corpora_; }
  const Request& request() const { return request_; }

  /// REQUIRES: a node is of one of the corpora, or of a fork of it.
  Found locate(const Node& node) const;

  void move_to(const Found& found);

  /// REQUIRES: `node` is read through one of this reader's own corpora.
  void move_to(const Node& node);

  const Found& found() const { return found_; }
  const Node& node();
  DocumentView& view() { return *Access::document(node()).view; }

  /// `doc`
  Field document_field();

  /// `doc`, `label`, `path` and `kind`.
  std::vector<Field> place_fields();

  /// `text`, `plain`, `xml`, `name`, `namespace`, `etid` and `truncated`.
  std::vector<Field> content_fields(Detail text_shown);

  /// `headings`: those of the sections around the node that `place` gives.
  static Field headings_field(std::function<Node()> place);

  /// Those of the index, and `title` in any case.
  void add_index_columns(std::vector<Field>& fields, Detail title_shown = Detail::on_request);

  /// Those of the request. They hide the fields of their names, and if there are any, no others but `query`
  /// are shown unasked.
  void add_request_columns(std::vector<Field>& fields);

  /// What a search's hit or a concordance's line has beside its own fields: its content on request, and all
  /// columns.
  void add_content_and_columns(std::vector<Field>& fields);

  /// For each column of the request, those since the last call.
  std::vector<CellFaults> take_faults();

 private:
  Cell computed_cell(size_t column);
  Cell stored_cell(size_t column);
  Excerpt excerpt();

  Corpora corpora_;
  const Request& request_;
  std::vector<const indexfmt::Column*> index_columns_;
  std::vector<ColumnEvaluator> evaluators_;          // for each corpus, one for each column of the request
  std::vector<std::optional<StoredColumn>> stored_;  // likewise, for each of `index_columns_`
  Found found_;
  std::shared_ptr<OpenDocument> document_;  // that of an earlier result, unless there is a node
  std::optional<Node> node_;
  std::optional<std::string_view> name_;  // of the document
  Keys keys_;
};

/// The faults of the request's columns over any number of readers.
class FaultTally {
 public:
  void add(const std::vector<CellFaults>& faults);

  /// For cells that were computed twice, as sort keys and as fields: the count that is greater holds.
  void overlay(const FaultTally& other);

  std::vector<std::string> warnings(const Request& request) const;

 private:
  std::vector<CellFaults> by_column_;
};

}  // namespace xylem::reader
