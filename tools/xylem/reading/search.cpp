#include <fmt/core.h>

#include "formats/output/escape.h"
#include "tools/common/asking.h"
#include "tools/xylem/command.h"
#include "tools/xylem/reading/hit_display.h"
#include "tools/xylem/reading/topics.h"

namespace xylem::tools {
namespace {

/// Blanks part the columns, so those in names are escaped. An element below the root adds `#` and its label.
void print_for_trec(const Rows& hit) {
  const auto column = [](const Cell& name) {
    std::string text;
    for (const char c : formats::escape_name(text_in(name)))
      text += c == ' ' ? std::string("\\x20") : std::string(1, c);
    return text;
  };
  const std::string& label = text_in(hit["label"]);
  print(fmt::format("{} Q0 {}{} {} {} xylem\n", column(hit["query"]), column(hit["doc"]),
                    label == "/" ? "" : '#' + label, count_in(hit["rank"]), std::get<double>(hit["score"])));
}

void check_options(const Asking& asking, bool gives_counts) {
  if (asking.given("in") == "") usage_error("--in takes an XPath expression, such as //p");
  if (asking.given("focused") && asking.given("in"))
    usage_error("--focused picks its own elements; leave it out, or --in");
  if (asking.given("decay") && asking.given("model") != "decay")
    warn("--decay has no effect without --model decay");
  if (gives_counts && asking.listing.format == "trec")
    usage_error("--format trec prints hits; leave out --facet and --group-by, or use another format");
}

void run_search(CommandLine& line) {
  Asking asking(line, "search");
  std::vector<Topic> topics;
  std::string batch;
  bool count_only = false;
  line.argument("WORDS",
                "words +must -not \"a phrase\" \"near words\"~5 prefix* fuzzy~1 te?t word^2 title:word "
                "year:[1992 TO 1994] AND OR NOT ( )",
                CommandLine::Times::at_most_once, [&](const std::string& words) {
                  topics.push_back({"1", words});
                });
  line.flag("--count", count_only, "Print only the number of all hits");
  line.option("--queries", "FILE", batch,
              "In place of WORDS, a batch: on each line an id, a tab and a query; or a *.csv");
  asking.parse({"trec"});
  if (topics.empty() == batch.empty())
    usage_error("give either WORDS or --queries FILE. See `xylem search --help`");
  const bool gives_counts = asking.given("facet") || asking.given("group-by");
  check_options(asking, gives_counts);
  if (!batch.empty()) topics = read_topics(batch);

  const Listing& listing = asking.listing;
  const bool for_trec = listing.format == "trec";
  const bool for_people = listing.format == "text" && listing.fields.empty() && !gives_counts &&
                          !asking.given("column") && (asking.given("explain") || output_is_terminal());
  const Snapshot snapshot = asking.index.open();
  const HitDisplay display(snapshot, !batch.empty(), asking.given("explain").has_value());
  Question question = count_only   ? asking.question.set("detail", "none")
                      : for_trec   ? asking.question.set("fields", "query,rank,doc,label,score")
                      : for_people ? asking.question.set("fields", display.fields())
                                   : asking.listed();

  AnswerPrinter printer(listing);
  for_each_topic(topics, [&](const Topic& topic) {
    if (!batch.empty()) question.set("query-id", topic.id);
    Rows rows = asking.ask(snapshot, question.set_subject(topic.words));
    if (count_only) {
      print(
          fmt::format("{}{}\n", batch.empty() ? "" : formats::terminal_safe(topic.id) + '\t', rows.total()));
    } else if (for_trec || for_people) {
      bool any = false;
      for (; rows.next(); any = true) for_trec ? print_for_trec(rows) : display.print_hit(rows);
      if (for_people && !any && rows.total() == 0)
        note(batch.empty() ? "nothing matches" : "nothing matches query " + topic.id);
    } else {
      printer.print(rows);
    }
    print_warnings(rows);
  });
  if (topics.empty() && !count_only && !for_trec) {
    // A table without rows still has its header.
    Rows none = snapshot.ask(question.set_subject("x").set("query-id", "").set("limit", "0"));
    printer.print(none);
  }
  printer.finish();
}

const Command kSearch(Group::reading, "search", "Rank documents, or any elements, by words",
                      "xylem search plays.xylem 'storm light'\n"
                      "xylem search plays.xylem '+table \"burn stairs\"~8' --in //speech --explain\n"
                      "xylem search plays.xylem light --in //speech --column who=speaker --facet who\n"
                      "xylem search plays.xylem --queries topics.tsv --limit 1000 --format trec",
                      run_search);

}  // namespace
}  // namespace xylem::tools
