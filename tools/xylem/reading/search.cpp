#include <fmt/core.h>

#include <algorithm>

#include "formats/output/escape.h"
#include "formats/text/encoding.h"
#include "indexfmt/text/markup.h"
#include "tools/common/listing.h"
#include "tools/common/matches.h"
#include "tools/common/reading.h"
#include "tools/xylem/command.h"
#include "tools/xylem/writing/writing.h"

namespace xylem::tools {
namespace {

struct Topic {
  std::string id;
  std::string words;
  std::string place;  ///< `file:line`; empty if it is not from a batch
};

struct RankedHit {
  const Topic& topic;
  uint64_t rank;
  const Hit& hit;
};

std::vector<Topic> read_topics(const std::string& file) {
  const std::string text = formats::decode_file(read_input(file), file);
  std::vector<Topic> topics;
  for (size_t begin = 0, number = 1; begin < text.size(); ++number) {
    const size_t end = std::min(text.find_first_of("\r\n", begin), text.size());
    const std::string line = text.substr(begin, end - begin);
    begin = end + (text.compare(end, 2, "\r\n") == 0 ? 2 : 1);
    if (indexfmt::trim_space(line).empty()) continue;
    const size_t tab = line.find('\t');
    const std::string_view id =
        indexfmt::trim_space(std::string_view(line).substr(0, tab == std::string::npos ? 0 : tab));
    topics.push_back({id.empty() ? std::to_string(number) : std::string(id), line.substr(tab + 1),
                      fmt::format("{}:{}", file, number)});
  }
  return topics;
}

/// Runs `work` for each topic. A syntax error in a batch is given its line.
void for_each_topic(const std::vector<Topic>& topics, const std::function<void(const Topic&)>& work) {
  for (const Topic& topic : topics) {
    try {
      work(topic);
    } catch (const Error& error) {
      if (topic.place.empty() || error.code() != ErrorCode::syntax) throw;
      throw Error(error.code(), topic.place + ": " + error.what());
    }
  }
}

std::vector<Field<RankedHit>> row_fields(bool is_batch, bool explain) {
  const auto only_if = [](bool wanted) { return wanted ? Shown::always : Shown::on_request; };
  return {{"query", [](const RankedHit& row) { return row.topic.id; }, only_if(is_batch)},
          {"rank", [](const RankedHit& row) { return row.rank; }, Shown::on_request},
          {"doc", [](const RankedHit& row) { return formats::escape_name(row.hit.node.document()); }},
          {"label", [](const RankedHit& row) { return row.hit.node.label(); }, Shown::not_in_text},
          {"path", [](const RankedHit& row) { return row.hit.node.path(); }},
          {"kind", [](const RankedHit& row) { return to_string(row.hit.node.kind()); }, Shown::not_in_text},
          {"score", [](const RankedHit& row) { return row.hit.score; }},
          {"snippet", [](const RankedHit& row) { return row.hit.snippet; }},
          {"matches", [](const RankedHit& row) { return matches_of(row.hit); }, Shown::not_in_text},
          {"passage", [](const RankedHit& row) { return passage_of(row.hit); }, Shown::on_request},
          {"explanation", [](const RankedHit& row) { return row.hit.explanation; }, only_if(explain)},
          {"text", [](const RankedHit& row) { return row.hit.node.text(); }, Shown::on_request},
          {"xml", [](const RankedHit& row) { return row.hit.node.xml(); }, Shown::on_request}};
}

/// A heading, and below it the snippet and any explanation.
void print_for_people(const RankedHit& row) {
  using formats::terminal_safe;
  const Hit& hit = row.hit;
  if (!row.topic.place.empty()) print_styled("1", terminal_safe(row.topic.id) + ' ');
  print(fmt::format("{}. ", row.rank));
  print_styled("35", formats::escape_name(hit.node.document()));
  print("  ");
  print_styled("36", terminal_safe(hit.node.path()));
  print(fmt::format("  {:.4f}\n    ", hit.score));
  const std::string_view snippet = hit.snippet;
  uint64_t shown = 0;
  for (const auto& [begin, end] : hit.matches) {
    print(terminal_safe(snippet.substr(shown, begin - shown)));
    print_styled("1;31", terminal_safe(snippet.substr(begin, end - begin)));
    shown = end;
  }
  std::string text = terminal_safe(snippet.substr(shown));
  if (!hit.explanation.empty()) {
    for (const char c : '\n' + terminal_safe(hit.explanation, true))
      text.append(1, c).append(c == '\n' ? 4 : 0, ' ');
  }
  print(text + '\n');
}

/// Blanks part the columns, so those in names are escaped. An element below the root adds `#` and its label.
void print_for_trec(const RankedHit& row) {
  const auto column = [](std::string_view name) {
    std::string text;
    for (const char c : formats::escape_name(name))
      text += c == ' ' ? std::string("\\x20") : std::string(1, c);
    return text;
  };
  const std::string label = row.hit.node.label();
  print(fmt::format("{} Q0 {}{} {} {} xylem\n", column(row.topic.id), column(row.hit.node.document()),
                    label == "/" ? "" : '#' + label, row.rank, row.hit.score));
}

void print_hits(const Snapshot& snapshot, const std::vector<Topic>& topics, const SearchOptions& options,
                const std::function<void(const RankedHit&)>& print_row) {
  for_each_topic(topics, [&](const Topic& topic) {
    uint64_t rank = options.offset;
    for (const Hit& hit : snapshot.search(topic.words, options)) print_row({topic, ++rank, hit});
  });
}

void print_counts(const Snapshot& snapshot, const std::vector<Topic>& topics, const SearchOptions& options) {
  for_each_topic(topics, [&](const Topic& topic) {
    const uint64_t count = snapshot.count_hits(topic.words, options);
    print(fmt::format("{}{}\n", topic.place.empty() ? "" : formats::terminal_safe(topic.id) + '\t', count));
  });
}

void hint_at_targets(const Snapshot& snapshot, const SearchOptions& options) {
  Results targets = snapshot.query(options.in, options);
  for (const std::string& hint : targets.hints()) note("hint: " + hint);
  if (options.in.find_first_of("/([$") == std::string::npos && !targets.next())
    note(fmt::format("hint: {0} names only roots; //{0} names elements at any depth", options.in));
}

void declare_ranking(CommandLine& line, SearchOptions& options) {
  line.option("--in", "XPATH", "The elements to rank; each document's root by default",
              [&](const std::string& xpath) {
                if (xpath.empty()) usage_error("--in takes an XPath expression, such as //p");
                options.in = xpath;
              });
  line.flag("--focused", options.focused, "Rank the best elements at any depth, none inside another");
  line.option("--model", "bm25|decay", "How to score; bm25 by default", [&](const std::string& name) {
    if (name != "bm25" && name != "decay")
      usage_error(fmt::format("--model takes bm25 or decay, not '{}'", name));
    options.model = name == "bm25" ? Model::bm25 : Model::decay;
  });
  line.option("--weight", "PATTERN=N", "Weigh the words in these elements; repeatable",
              [&](const std::string& word) {
                const auto [pattern, weight] = parse_assignment(word, "--weight");
                options.weights.emplace_back(pattern, parse_real(weight, "--weight"));
              });
  line.option("--decay", "N", "What a word keeps of its score for each level, in the decay model",
              [&](const std::string& number) { options.decay = parse_real(number, "--decay"); });
  line.flag("--feedback", options.feedback, "Search again, with words of the best hits added");
  line.flag("--exhaustive", options.exhaustive, "Score every match; the hits are the same");
  line.flag("--explain", options.explain, "Take each score apart");
  line.option("--limit", "N", options.limit, "Print at most this many hits; 10 by default");
  line.option("--offset", "N", options.offset, "Pass over this many hits first");
}

void run_search(CommandLine& line) {
  IndexArguments index;
  Listing listing;
  SearchOptions options;
  std::vector<Topic> topics;
  std::string batch;
  bool count_only = false;
  index.declare(line);
  line.argument(
      "WORDS",
      "words +must -not \"a phrase\" \"near words\"~5 prefix* fuzzy~1 word^2 title:word AND OR NOT ( )",
      CommandLine::Times::at_most_once, [&](const std::string& words) {
        topics.push_back({"1", words});
      });
  declare_ranking(line, options);
  line.flag("--count", count_only, "Print only the number of all hits");
  line.option("--queries", "FILE", batch,
              "In place of WORDS, a batch: on each line an id, a tab and a query");
  declare_document_filter(line, options.documents);
  declare_xpath_options(line, options);
  listing.declare(line, {"trec"});
  line.parse();
  if (topics.empty() == batch.empty())
    usage_error("give either WORDS or --queries FILE. See `xylem search --help`");
  if (options.focused && !options.in.empty())
    usage_error("--focused picks its own elements; leave it out, or --in");
  if (options.decay && options.model != Model::decay) warn("--decay has no effect without --model decay");
  if (!batch.empty()) topics = read_topics(batch);

  const Snapshot snapshot = index.open();
  if (!options.in.empty()) hint_at_targets(snapshot, options);
  if (count_only) return print_counts(snapshot, topics, options);
  if (listing.format == "trec") {
    options.snippets = options.explain = false;
    return print_hits(snapshot, topics, options, print_for_trec);
  }
  if (listing.format == "text" && listing.fields.empty() && (options.explain || output_is_terminal())) {
    return print_hits(snapshot, topics, options, print_for_people);
  }
  RowPrinter<RankedHit> printer(listing, row_fields(!batch.empty(), options.explain));
  options.snippets = printer.shows("snippet") || printer.shows("matches") || printer.shows("passage");
  options.explain = printer.shows("explanation");
  print_hits(snapshot, topics, options, [&](const RankedHit& row) { printer.print(row); });
  printer.finish();
}

const Command kSearch(Group::reading, "search", "Rank documents, or any elements, by words",
                      "xylem search plays.xylem 'storm light'\n"
                      "xylem search plays.xylem '+table \"burn stairs\"~8' --in //speech --explain\n"
                      "xylem search plays.xylem --queries topics.tsv --limit 1000 --format trec",
                      run_search);

}  // namespace
}  // namespace xylem::tools
