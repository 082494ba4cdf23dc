// The question `words`: a row for each of the commonest words, or of those that stand near a query's matches.
#include <fmt/core.h>

#include "reader/questions/questions.h"
#include "reader/questions/word_query.h"
#include "reader/search/concordance/dictionary_words.h"
#include "reader/search/concordance/word_list.h"

namespace xylem::reader {
namespace {

constexpr uint64_t kUsualWindow = 5;

std::string key_of_prefix(search::Profile& profile, const std::string& prefix) {
  if (prefix.empty()) return {};
  const std::vector<std::string> words = profile.splitter.split(prefix);
  if (words.size() == 1) return search::word_key(profile.forms, words.front());
  throw Error(ErrorCode::usage,
              fmt::format("the prefix '{}' is not the beginning of one word; give letters or digits, or one "
                          "character of Chinese, Japanese or Korean",
                          prefix));
}

}  // namespace

std::unique_ptr<RowSource> answer_words(const Snapshot& snapshot, const Request& request) {
  if (request.window && !request.near)
    throw Error(ErrorCode::usage, "a window lies around the matches of --near; give that too");
  const auto query = std::make_shared<WordQuery>(snapshot, request.near.value_or(""), request);
  const bool is_all_text = request.in.empty() && request.documents.empty() && request.filters.empty();
  const search::WordChoice choice{
      query->lexicon(), query->targets().first(is_all_text ? 0 : query->targets().size()),
      key_of_prefix(query->lexicon().profile(), request.prefix), Page{request.offset, request.limit}.end()};
  search::WordList list =
      request.near ? search::collocates(choice, *query->matches(), request.window.value_or(kUsualWindow))
                   : search::commonest_words(choice);

  const Each row(std::move(list.best));
  const auto written = [row, query] {
    return row->written.empty() ? search::written_form(query->lexicon(), row->key) : row->written;
  };
  std::vector<Field> fields = {{"word", written},
                               {"count", [row] { return row->count; }},
                               {"documents", [row] { return row->documents; }}};
  if (request.near) fields.emplace_back("score", [row] { return row->score; });
  auto answer = std::make_unique<CursorRows>(request, std::move(fields), row);
  answer->count_all = [query, total = std::move(list.total)] { return total(); };
  answer->advice = [query] { return query->hints(); };
  return answer;
}

}  // namespace xylem::reader
