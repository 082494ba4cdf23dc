// The question `search`: a row for each of the best hits.
#include "reader/search/search.h"

#include <fmt/core.h>

#include <algorithm>

#include "reader/columns/leading_documents.h"
#include "reader/questions/questions.h"
#include "reader/questions/word_query.h"
#include "reader/tables/counts.h"
#include "reader/tables/sorted_results.h"

namespace xylem::reader {
namespace {

using indexfmt::Column;
using indexfmt::ColumnType;
using search::Candidate;

Found found_of(const Candidate& candidate) {
  return {candidate.place.corpus,
          candidate.place.document,
          {candidate.element == 0 ? Found::kRoot : candidate.element},
          candidate.score};
}

Candidate candidate_of(const Found& found) {
  return {
      found.score, {found.corpus, found.document}, found.node.token == Found::kRoot ? 0 : found.node.token};
}

/// `[[begin,end],...]`, in code points.
JsonText matches_of(const Hit& hit) {
  const auto characters = [&](uint64_t bytes) {
    return std::ranges::count_if(std::string_view(hit.snippet).substr(0, bytes),
                                 [](char c) { return (c & 0xC0) != 0x80; });
  };
  std::string json = "[";
  for (const auto& [begin, end] : hit.matches)
    json += fmt::format("{}[{},{}]", json.size() > 1 ? "," : "", characters(begin), characters(end));
  return {json + ']'};
}

/// Ranks when the first row is asked for, so that a count alone ranks nothing. A hit is opened, and gets its
/// snippet, only if a field needs that.
class HitCursor {
 public:
  HitCursor(const Snapshot& snapshot, const Request& request)
      : request_(request), search_(snapshot, request.subject, request), result_(search_.corpora(), request) {}

  ResultReader& result() { return result_; }

  std::vector<std::string> hints() {
    return search_.hints([this] { return page().empty() && total() == 0; });
  }

  ResultProducer producer() {
    return [this](const std::function<void(const Found&)>& visit) {
      search_.for_each_match([&](const Candidate& candidate) { visit(found_of(candidate)); });
    };
  }

  std::optional<DocumentBits> matching_documents() { return search_.matching_documents(); }

  void prepare_sort() {
    std::vector<Field> keys = result_.place_fields();
    keys.emplace_back("score", [this] { return result_.found().score; });
    result_.add_content_and_columns(keys);
    const uint64_t wanted = Page{request_.offset, request_.limit}.end();
    const auto produce = [this, wanted](const std::function<void(const Found&)>& visit) {
      const std::optional<std::vector<Candidate>> leading = leading_hits(wanted);
      if (!leading) return producer()(visit);
      for (const Candidate& candidate : *leading) visit(found_of(candidate));
    };
    sorted_.emplace(result_, keys, produce, wanted);
  }

  std::vector<Field> fields() {
    std::vector<Field> all = {query_id_field(request_),
                              {"rank", [this] { return request_.offset + passed_; }, Detail::on_request}};
    for (Field& field : result_.place_fields()) all.push_back(std::move(field));
    all.insert(all.end(),
               {{"score", [this] { return result_.found().score; }},
                {"snippet", [this] { return hit().snippet; }},
                {"matches", [this] { return matches_of(hit()); }, Detail::usual},
                {"passage", [this] { return hit().passage.value_or(hit().node).label(); }, Detail::full},
                {"explanation", [this] { return hit().explanation; }, shown_if(request_.explain)}});
    all.push_back(ResultReader::headings_field([this] { return hit().passage.value_or(hit().node); }));
    result_.add_content_and_columns(all);
    return all;
  }

  void describe_for(const CursorRows& answer) {
    description_ = {request_.snippets && (answer.shows("snippet") || answer.shows("matches") ||
                                          answer.shows("passage") || answer.shows("headings")),
                    answer.shows("explanation")};
  }

  bool advance() {
    if (passed_ == page().size()) return false;
    result_.move_to(found_of((*page_)[passed_++]));
    return true;
  }

  uint64_t total() {
    const bool has_last =
        page_ && page_->size() < request_.limit && (!page_->empty() || request_.offset == 0);
    return has_last ? request_.offset + page_->size() : search_.count();
  }

  std::vector<std::string> warnings() {
    faults_.add(result_.take_faults());
    FaultTally all = faults_;
    if (sorted_) all.overlay(sorted_->faults());
    return all.warnings(request_);
  }

 private:
  /// Some hits that include the first `wanted` in the order of the sort keys, where a stored column can tell.
  std::optional<std::vector<Candidate>> leading_hits(uint64_t wanted) {
    constexpr uint64_t kMostLeadingHits = 10'000;
    Corpus& corpus = *search_.corpora().front();
    const std::vector<Column>& stored = corpus.store().settings().columns;
    const auto& [name, descending] = request_.sort.front();
    const auto column = std::ranges::find(stored, name, &Column::name);
    if (wanted > kMostLeadingHits || column == stored.end() || column->type == ColumnType::list ||
        std::ranges::count(request_.columns, name, &Column::name) > 0)
      return std::nullopt;
    const std::optional<DocumentBits> matching = search_.matching_documents();
    auto leading =
        matching ? leading_documents(corpus, *column, descending, *matching, wanted) : std::nullopt;
    // Only a single key leaves ties to the score, of which the best few will do.
    if (!leading || (request_.sort.size() > 1 && leading->tied.size() > kMostLeadingHits))
      return std::nullopt;
    const uint64_t before = leading->before.size();
    std::vector<Candidate> hits =
        search_.best_among(std::move(leading->tied), request_.sort.size() > 1 ? UINT64_MAX : wanted - before);
    if (before > 0)
      std::ranges::copy(search_.best_among(std::move(leading->before), before), std::back_inserter(hits));
    return hits;
  }

  std::vector<Candidate> sorted_page() {
    std::vector<Candidate> page;
    for (uint64_t rank = 0; const std::optional<Found> found = sorted_->next(); ++rank) {
      if (rank >= request_.offset) page.push_back(candidate_of(*found));
    }
    return page;
  }

  const std::vector<Candidate>& page() {
    if (!page_) page_ = sorted_ ? sorted_page() : search_.best();
    return *page_;
  }

  const Hit& hit() {
    if (hits_.empty()) hits_ = search_.hits(*page_, description_);
    return hits_[passed_ - 1];
  }

  const Request& request_;
  search::Search search_;
  ResultReader result_;
  std::optional<SortedResults> sorted_;
  search::Search::Description description_{};
  std::optional<std::vector<Candidate>> page_;
  std::vector<Hit> hits_;  // those of the page, once one is needed
  size_t passed_ = 0;
  FaultTally faults_;
};

}  // namespace

std::unique_ptr<RowSource> answer_search(const Snapshot& snapshot, const Request& request) {
  const auto hits = std::make_shared<HitCursor>(snapshot, request);
  std::unique_ptr<CursorRows> answer;
  if (asks_for_counts(request)) {
    answer = count_results(hits->result(), hits->producer(), [&] { return hits->matching_documents(); });
  } else {
    if (!request.sort.empty()) hits->prepare_sort();
    answer = std::make_unique<CursorRows>(request, hits->fields(), [hits] { return hits->advance(); });
    hits->describe_for(*answer);
    answer->page = {};  // the search has cut its own
    answer->count_all = [hits] { return hits->total(); };
    answer->current_item = [hits] { return hits->result().node(); };
    answer->faults = [hits] { return hits->warnings(); };
  }
  answer->advice = [snapshot, &request, hits] {
    std::vector<std::string> hints = hints_at_targets(snapshot, request);
    std::ranges::move(hits->hints(), std::back_inserter(hints));
    return hints;
  };
  return answer;
}

}  // namespace xylem::reader
