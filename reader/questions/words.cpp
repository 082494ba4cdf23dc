// The question `words`: a row for each of the commonest words, or of those that stand near a query's matches.
#include <fmt/core.h>

#include "reader/questions/questions.h"
#include "reader/questions/word_query.h"
#include "reader/search/concordance/dictionary_words.h"
#include "reader/search/concordance/word_list.h"
#include "reader/search/concordance/written_words.h"
#include "reader/search/query/query_words.h"

namespace xylem::reader {
namespace {

constexpr uint64_t kUsualWindow = 5;

std::string key_of_prefix(search::Profile& profile, const std::string& prefix, bool has_runs) {
  if (prefix.empty()) return {};
  const std::vector<search::QueryWord> typed = search::split_query_words(profile.splitter, prefix);
  if (typed.size() != 1)
    throw Error(ErrorCode::usage, fmt::format("the prefix '{}' is not the beginning of one word", prefix));
  if (typed.front().words.size() > 1 && !has_runs) {
    throw Error(
        ErrorCode::usage,
        fmt::format("each character of '{}' is a word of this index; give one, or use `xylem kwic`", prefix));
  }
  std::string key;
  for (const std::string& word : typed.front().words) key += search::word_key(profile.forms, word);
  return key;
}

}  // namespace

std::unique_ptr<RowSource> answer_words(const Snapshot& snapshot, const Request& request) {
  if (request.window && !request.near)
    throw Error(ErrorCode::usage, "a window lies around the matches of --near; give that too");
  const auto query = std::make_shared<WordQuery>(snapshot, request.near.value_or(""), request);
  const bool is_listed = search::WrittenWords(query->lexicon().settings()).are_listed();
  const bool is_all_text = request.in.empty() && request.documents.empty() && request.filters.empty();
  const search::WordChoice choice{
      query->lexicon(), query->targets().first(is_listed && is_all_text ? 0 : query->targets().size()),
      key_of_prefix(query->lexicon().profile(), request.prefix, !is_listed),
      Page{request.offset, request.limit}.end()};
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
