#include "reader/questions/query_items.h"

#include <fmt/core.h>

#include <algorithm>

#include "reader/api/access.h"
#include "reader/xpath/relative_expression.h"

namespace xylem::reader {

using namespace indexfmt;

namespace {

/// A type id is the names from the root down, as written.
std::string path_of_etid(const PathSummary& summary, const std::string& etid) {
  const std::optional<std::vector<uint64_t>> eids = parse_eids(etid);
  if (!eids || eids->empty())
    throw Error(ErrorCode::usage, fmt::format("'{}' is not a type id; `xylem paths` lists them", etid));
  std::string path;
  for (const uint64_t eid : *eids) {
    if (eid >= summary.marks().names)
      throw Error(ErrorCode::not_found,
                  fmt::format("no element has the type id {}; `xylem paths` lists them", etid));
    path.append("/").append(summary.name(NameId{static_cast<uint32_t>(eid)}));
  }
  return path;
}

}  // namespace

QueryItems::QueryItems(const Snapshot& snapshot, const Request& request) {
  if (request.etid) {
    if (!request.subject.empty() || request.label)
      throw Error(ErrorCode::usage, "give either XPATH, such as '//title', or --etid ID");
    results_ = snapshot.query(path_of_etid(Access::store(snapshot)->summary(), *request.etid),
                              {.documents = request.documents,
                               .cancelled = request.cancelled,
                               .filters = request.filters,
                               .threads = request.threads});
  } else if (request.label) {
    if (request.documents.size() != 1 || !request.filters.empty())
      throw Error(ErrorCode::usage, "--label needs one --doc, which is a document's name, and no --filter");
    const std::shared_ptr<Corpus> corpus = Access::corpus_holding(snapshot, request.documents[0], request);
    const Node start = Access::document_in(*corpus, request.documents[0]).element(*request.label);
    relative_yields_nodes_ = RelativeExpression(corpus, request.subject, request).yields_nodes();
    relative_ = start.query(request.subject, request);
    std::ranges::reverse(relative_);
  } else {
    results_ = snapshot.query(request.subject, request);
  }
}

bool QueryItems::yields_nodes() const { return results_ ? results_->yields_nodes() : relative_yields_nodes_; }

std::optional<Item> QueryItems::next() {
  if (results_) return results_->next();
  if (relative_.empty()) return std::nullopt;
  Item item = std::move(relative_.back());
  relative_.pop_back();
  return item;
}

std::optional<Found> QueryItems::next_found(const ResultReader& reader) {
  if (const std::optional<NodePlace> place = results_ ? Access::next_place(*results_) : std::nullopt)
    return Found{place->corpus, place->document, place->node};
  const std::optional<Item> item = next();
  return item ? std::optional(reader.locate(std::get<Node>(*item))) : std::nullopt;
}

uint64_t QueryItems::skip(uint64_t count) {
  // No corpus has so many, so this is a wish for all that are left.
  if (results_ && count > UINT64_MAX / 2) return results_->count();
  uint64_t skipped = 0;
  while (skipped < count && next()) ++skipped;
  return skipped;
}

}  // namespace xylem::reader
