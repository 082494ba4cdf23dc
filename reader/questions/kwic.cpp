// The question `kwic`: a row for each match, with the words on either side of it.
#include <algorithm>
#include <random>

#include "reader/questions/questions.h"
#include "reader/questions/word_query.h"
#include "reader/search/concordance/written_words.h"
#include "reader/tables/counts.h"
#include "reader/tables/sorted_results.h"

namespace xylem::reader {
namespace {

using search::Element;
using search::Passage;
using search::WordRange;

/// All matches, or the request's sample of them. A sample is drawn as the matches pass: each is taken with
/// the chance of (still wanted) / (still to come), which makes every subset of the size equally likely.
class SampledMatches {
 public:
  SampledMatches(WordQuery& query, const Request& request)
      : matches_(query.matches()), sample_(request.sample), random_(request.seed) {
    if (sample_) to_come_ = query.count();
  }

  search::MatchCursor& operator*() const { return *matches_; }

  bool next() {
    if (!sample_) return matches_->next();
    while (*sample_ > 0 && to_come_ > 0 && matches_->next()) {
      if (random_() % to_come_-- >= *sample_) continue;
      --*sample_;
      return true;
    }
    return false;
  }

 private:
  std::unique_ptr<search::MatchCursor> matches_;
  std::optional<uint64_t> sample_;
  uint64_t to_come_ = 0;
  std::mt19937_64 random_;
};

class LineCursor {
 public:
  LineCursor(const Snapshot& snapshot, const Request& request)
      : request_(request),
        query_(snapshot, request.subject, request),
        result_(query_.lexicon().corpora(), request),
        words_(query_.lexicon().settings()) {}

  WordQuery& query() { return query_; }
  ResultReader& result() { return result_; }

  ResultProducer producer() {
    return [this](const std::function<void(const Found&)>& visit) {
      SampledMatches matches(query_, request_);
      for (uint64_t arrival = 0; matches.next(); ++arrival) visit(found_of(*matches, arrival));
    };
  }

  void prepare_sort() {
    std::vector<Field> keys = result_.place_fields();
    keys.insert(keys.end(), {{"left", [this] { return sort_key(Part::left); }},
                             {"match", [this] { return sort_key(Part::match); }},
                             {"right", [this] { return sort_key(Part::right); }}});
    result_.add_content_and_columns(keys);
    sorted_.emplace(result_, keys, producer(), Page{request_.offset, request_.limit}.end());
  }

  std::vector<Field> text_fields() {
    return {{"left", [this] { return text(Part::left); }},
            {"match", [this] { return text(Part::match); }},
            {"right", [this] { return text(Part::right); }}};
  }

  std::vector<Field> fields() {
    std::vector<Field> all = result_.place_fields();
    std::erase_if(all, [](const Field& field) { return field.name == "kind"; });
    for (Field& field : text_fields()) all.push_back(std::move(field));
    result_.add_content_and_columns(all);
    return all;
  }

  bool advance() {
    if (sorted_) {
      const std::optional<Found> found = sorted_->next();
      if (found) result_.move_to(*found);
      return found.has_value();
    }
    if (!matches_) matches_.emplace(query_, request_);
    if (!matches_->next()) return false;
    result_.move_to(found_of(**matches_, 0));
    return true;
  }

  /// Looks for no match's element. REQUIRES: the lines are not sorted.
  uint64_t skip(uint64_t lines) {
    if (!matches_) matches_.emplace(query_, request_);
    uint64_t skipped = 0;
    while (skipped < lines && matches_->next()) ++skipped;
    return skipped;
  }

  uint64_t total() { return std::min(query_.count(), request_.sample.value_or(UINT64_MAX)); }

  std::vector<std::string> warnings() {
    faults_.add(result_.take_faults());
    FaultTally all = faults_;
    if (sorted_) all.overlay(sorted_->faults());
    return all.warnings(request_);
  }

 private:
  enum class Part { left, match, right };

  /// Where the words of the current result stand.
  struct Line {
    const Corpus* corpus = nullptr;
    uint64_t view_serial = 0;
    Element scope;
    WordRange match;
    WordRange all;

    WordRange words_of(Part part) const {
      if (part == Part::match) return match;
      return part == Part::left ? WordRange{all.lane, all.begin, match.begin}
                                : WordRange{all.lane, match.end, all.end};
    }
  };

  /// A line's element is the one that `in` selects, so that columns start from there.
  Found found_of(const search::MatchCursor& matches, uint64_t arrival) const {
    const auto [lane, begin, end] = matches.words();
    const TokenIndex element = request_.in.empty() ? search::element_holding(matches.view(), matches.words())
                                                   : matches.scope().start();
    return {matches.corpus(), matches.view().id(), {element == 0 ? Found::kRoot : element}, 0,
            arrival,          {lane, begin, end}};
  }

  search::Profile& profile() { return query_.lexicon().profile(result_.found().corpus); }

  const Line& line() {
    DocumentView& view = result_.view();
    const auto [lane, begin, end] = result_.found().words;
    if (line_.corpus == &view.corpus() && line_.view_serial == view.serial() && line_.match.lane == lane &&
        line_.match.begin == begin)
      return line_;
    const Element scope = request_.in.empty() ? Element::root(view, {})
                                              : Element::at(view, Access::reference(result_.node()).token);
    const WordRange match{lane, begin, end};
    return line_ = {&view.corpus(), view.serial(), scope, match,
                    words_.widened(view, profile(), scope, match, request_.context)};
  }

  std::string_view text(Part part) {
    const Line& current = line();
    const Passage& passage = words_.read(result_.view(), profile(), current.scope, current.all);
    const WordRange words = current.words_of(part);
    // A side runs up to the match, so it has the punctuation in between.
    const size_t begin = part == Part::left    ? passage.outer_begin(words.begin)
                         : part == Part::right ? passage[words.begin - 1].end
                                               : passage[words.begin].begin;
    const size_t end = part == Part::left    ? passage[words.end].begin
                       : part == Part::right ? passage.outer_end(words.end - 1)
                                             : passage[words.end - 1].end;
    return indexfmt::trim_space(passage.bytes(begin, end));
  }

  /// The words without case and accents, those next to the match first.
  std::string sort_key(Part part) {
    const Line& current = line();
    std::string key;
    words_.for_each(result_.view(), profile(), current.scope, current.words_of(part),
                    [&](const std::string& word, std::string_view) {
                      key.insert(part == Part::left ? 0 : key.size(), word + ' ');
                    });
    return key;
  }

  const Request& request_;
  WordQuery query_;
  ResultReader result_;
  search::WrittenWords words_;
  Line line_;
  std::optional<SampledMatches> matches_;
  std::optional<SortedResults> sorted_;
  FaultTally faults_;
};

}  // namespace

std::unique_ptr<RowSource> answer_kwic(const Snapshot& snapshot, const Request& request) {
  const auto lines = std::make_shared<LineCursor>(snapshot, request);
  std::unique_ptr<CursorRows> answer;
  if (asks_for_counts(request)) {
    answer = count_results(lines->result(), lines->producer(), {}, lines->text_fields());
  } else {
    answer = std::make_unique<CursorRows>(request, lines->fields(), [lines] { return lines->advance(); });
    if (request.sort.empty()) {
      answer->skip_quickly = [lines](uint64_t rows) { return lines->skip(rows); };
    } else {
      lines->prepare_sort();
    }
    answer->count_all = [lines] { return lines->total(); };
    answer->current_item = [lines] { return lines->result().node(); };
    answer->faults = [lines] { return lines->warnings(); };
  }
  answer->advice = [lines] { return lines->query().hints(); };
  return answer;
}

}  // namespace xylem::reader
