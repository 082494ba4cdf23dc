// The question `ls`: a row for each document.
#include "reader/api/walks.h"
#include "reader/questions/questions.h"
#include "reader/tables/result_reader.h"

namespace xylem::reader {

using namespace indexfmt;

namespace {

/// Those to which the corpus's commit gave a further version, in the order in which they were first added.
std::vector<Found> changed_documents(const Corpora& corpora, const Request& request) {
  const std::vector<DocumentSet> wanted = document_sets(corpora, request);
  std::vector<Found> changed;
  for (size_t i = 0; i < corpora.size(); ++i) {
    Corpus& corpus = *corpora[i];
    const std::string prefix = catalog_key::changes(corpus.commit());
    MergedCursor changes = corpus.catalog().cursor();
    for (changes.seek(prefix); changes.within(prefix); changes.next()) {
      corpus.poll();
      const DocumentId id{catalog_key::number_at(changes.key(), prefix.size())};
      const std::optional<Version> version = corpus.catalog().version_at(id, corpus.commit());
      if (version && !version->removed && version->number > 1 && wanted[i].contains(id))
        changed.push_back({i, id});
    }
  }
  return changed;
}

}  // namespace

std::unique_ptr<RowSource> answer_ls(const Snapshot& snapshot, const Request& request) {
  const Corpora corpora = Access::corpora(snapshot, request);
  const auto result = std::make_shared<ResultReader>(corpora, request);
  std::vector<Field> fields = {
      result->place_fields().front(),
      {"version", [result] { return result->view().version().number; }, Detail::full},
      {"bytes", [result] { return result->view().version().bytes; }, Detail::full}};
  result->add_index_columns(fields);
  if (request.changed) {
    const Each changed(changed_documents(corpora, request));
    return std::make_unique<CursorRows>(request, fields,
                                        [=] { return changed() && (result->move_to(*changed), true); });
  }

  const auto walk = std::make_shared<DocumentWalk>(corpora, request);
  // The walk has the name at hand, which a look-up by id would have to seek.
  fields.front() = {"doc", [walk] { return NameText{std::string(walk->name())}; }};
  auto answer = std::make_unique<CursorRows>(request, fields, [=] {
    return walk->next() && (result->move_to(Found{walk->corpus(), walk->id()}), true);
  });
  if (!request.documents.empty() || !request.filters.empty()) return answer;
  answer->count_all = [corpora] {
    uint64_t documents = 0;
    for (const auto& corpus : corpora) documents += corpus->catalog().commit(corpus->commit()).live_documents;
    return documents;
  };
  return answer;
}

}  // namespace xylem::reader
