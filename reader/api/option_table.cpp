#include "reader/api/option_table.h"

#include <fmt/core.h>

#include <algorithm>

#include "reader/api/option_value.h"
#include "reader/api/unknown_name.h"
#include "reader/columns/definition.h"

namespace xylem::reader {
namespace {

enum Traits : unsigned {
  kOnce = 0,
  kRepeatable = 1,
  kForPrograms = 2,   ///< the command has no such option, or sets it in its own way
  kLocal = 4,         ///< it spends the machine's resources, so the server does not offer it
  kSearchOption = 8,  ///< see `is_search_option`
};

struct OptionEntry {
  std::string_view name;
  std::string_view value_name;
  std::string_view questions;  ///< their names, or `*` for all
  unsigned traits;
  std::string_view help;
  void (*apply)(Request&, const OptionValue&);

  bool is_for(std::string_view question) const {
    return question.empty() || questions == "*" ||
           fmt::format(" {} ", questions).find(fmt::format(" {} ", question)) != std::string::npos;
  }
};

template <auto member>
void set_flag(Request& request, const OptionValue& value) {
  request.*member = value.flag();
}

template <auto member>
void set_count(Request& request, const OptionValue& value) {
  request.*member = value.count();
}

template <auto member>
void set_text(Request& request, const OptionValue& value) {
  request.*member = value.string();
}

template <auto member>
void add_text(Request& request, const OptionValue& value) {
  (request.*member).push_back(value.string());
}

uint64_t count_within(const OptionValue& value, uint64_t least, uint64_t most) {
  const uint64_t count = value.count();
  if (count < least || count > most) value.refuse(fmt::format("a number from {} to {}", least, most));
  return count;
}

void add_sort_keys(Request& request, const OptionValue& value) {
  for (const std::string& key : value.names()) {
    const size_t colon = std::min(key.find(':'), key.size());
    const std::string_view direction = std::string_view(key).substr(colon);
    if (!direction.empty() && direction != ":asc" && direction != ":desc") value.refuse("NAME or NAME:desc");
    request.sort.push_back({key.substr(0, colon), direction == ":desc"});
  }
}

constexpr std::string_view kWithXPath = "query search kwic words";

// In the order of a command's help.
constexpr OptionEntry kOptions[] = {
    {"etid", "ID", "query", kOnce, "Select the elements of this type id, in place of XPATH",
     set_text<&Request::etid>},
    {"in", "XPATH", "search kwic words", kSearchOption,
     "The elements to look in; each document's root by default", set_text<&Request::in>},
    {"focused", "", "search", kSearchOption, "Rank the best elements at any depth, none inside another",
     set_flag<&Request::focused>},
    {"doc", "NAME", "query search ls extract kwic words", kSearchOption | kRepeatable,
     "Only this document, or those that a glob matches", add_text<&Request::documents>},
    {"filter", "'NAME>=VALUE'", "query search ls extract kwic words", kSearchOption | kRepeatable,
     "Only documents whose column passes: =, !=, <, <=, > or >=", add_text<&Request::filters>},
    {"label", "LABEL", "query blame children content", kOnce,
     "Start at this element of the document; a label or a path", set_text<&Request::label>},
    {"version", "N", "blame attachments children content outline", kOnce, "A version of the document, from 1",
     set_count<&Request::version>},
    {"search", "WORDS", "log", kOnce, "Only where the number of matches of these words changed",
     set_text<&Request::search>},
    {"changed", "", "ls", kOnce, "Only documents that the commit gave a further version",
     set_flag<&Request::changed>},
    {"under", "PATH", "paths", kOnce, "Only the paths just below this one", set_text<&Request::under>},
    {"attributes", "", "paths extract", kOnce, "Include attributes", set_flag<&Request::attributes>},
    {"around", "LABEL", "children", kOnce, "In place of an offset: put this child in the middle",
     set_text<&Request::around>},
    {"from", "N", "diff content", kForPrograms, "The older version; or the cursor to read on from",
     set_count<&Request::from>},
    {"to", "N", "diff", kForPrograms, "The newer version; the newest by default", set_count<&Request::to>},
    {"before", "N", "content", kOnce, "The cursor to read back from", set_count<&Request::before>},

    {"column", "NAME[:TYPE]=XPATH", "query search kwic", kRepeatable,
     "Add a field, computed for each result. TYPE is text, list, integer, number, date or boolean",
     [](Request& request, const OptionValue& value) { request.columns.push_back(parse_column(value.text)); }},
    {"fields", "A,B", "*", kRepeatable | kForPrograms, "The fields of a row, in this order",
     [](Request& request, const OptionValue& value) {
       for (std::string& name : value.names()) request.fields.push_back(std::move(name));
     }},
    {"detail", "none|brief|usual|full", "*", kForPrograms,
     "How many fields a row has unless `fields` names them",
     [](Request& request, const OptionValue& value) {
       request.detail = static_cast<Detail>(value.one_of({"none", "brief", "usual", "full"}));
     }},
    {"clip", "BYTES", "query search diff kwic", kForPrograms | kLocal,
     "Cut long text, and say so in the field `truncated`", set_count<&Request::clip>},
    {"query-id", "ID", "search", kForPrograms, "Give each row the field `query`, with this value",
     set_text<&Request::query_id>},
    {"snippets", "", "search", kSearchOption | kForPrograms, "Whether hits get snippets; they do by default",
     set_flag<&Request::snippets>},

    {"sort", "NAME[:desc]", "query search kwic", kRepeatable, "Sort by a column or another field",
     add_sort_keys},
    {"reverse", "", "log", kOnce, "The newest first", set_flag<&Request::reverse>},
    {"facet", "NAME", "query search kwic", kRepeatable,
     "In place of the results, count them by a column's values", add_text<&Request::facets>},
    {"group-by", "XPATH", "query search kwic", kOnce,
     "In place of the results, count them under each value that this gives", set_text<&Request::group_by>},
    {"limit", "N", "*", kSearchOption, "At most N rows; by default a search gives 10, and a word list 50",
     set_count<&Request::limit>},
    {"offset", "N", "*", kSearchOption, "Pass over N rows first", set_count<&Request::offset>},

    {"model", "bm25|decay|context", "search", kSearchOption,
     "How to score; bm25 by default. context also weighs what lies around an element",
     [](Request& request, const OptionValue& value) {
       request.model = static_cast<Model>(value.one_of({"bm25", "decay", "context"}));
     }},
    {"weight", "PATTERN=N", "search", kSearchOption | kRepeatable, "Weigh the words in these elements",
     [](Request& request, const OptionValue& value) {
       const auto [pattern, weight] = value.assignment();
       request.weights.emplace_back(pattern, weight.factor());
     }},
    {"decay", "N", "search", kSearchOption,
     "What a word keeps of its score for each level, in the decay model",
     [](Request& request, const OptionValue& value) { request.decay = value.factor(); }},
    {"no-stem", "", "search kwic words log", kSearchOption,
     "Match words as written, but for case and accents", set_flag<&Request::no_stem>},
    {"plain", "", "search kwic words log", kSearchOption,
     "Take the query as words and nothing else: no character is syntax", set_flag<&Request::plain>},
    {"feedback", "", "search", kSearchOption, "Search again, with words of the best hits added",
     set_flag<&Request::feedback>},
    {"exhaustive", "", "search", kSearchOption, "Score every match; the hits are the same",
     set_flag<&Request::exhaustive>},
    {"explain", "", "search", kOnce, "Take each score apart", set_flag<&Request::explain>},

    {"context", "N", "kwic", kOnce, "Words on each side of a match; 8 by default, and at most 1000",
     [](Request& request, const OptionValue& value) { request.context = count_within(value, 0, 1000); }},
    {"sample", "N", "kwic", kOnce, "Only so many matches, drawn at random", set_count<&Request::sample>},
    {"seed", "N", "kwic", kOnce, "Draw another sample; the same seed gives the same",
     set_count<&Request::seed>},
    {"prefix", "TEXT", "words", kOnce, "Only words that begin so", set_text<&Request::prefix>},
    {"near", "WORDS", "words", kOnce, "Count the words around the matches of this query, and rank by logDice",
     set_text<&Request::near>},
    {"window", "N", "words", kOnce, "How near, in words on each side; 5 by default, and at most 100",
     [](Request& request, const OptionValue& value) { request.window = count_within(value, 1, 100); }},

    {"var", "NAME=VALUE", kWithXPath, kSearchOption | kRepeatable, "Bind $NAME to a string",
     [](Request& request, const OptionValue& value) {
       const auto [name, text] = value.assignment();
       request.variables[name] = text.string();
     }},
    {"ns", "PREFIX=URI", kWithXPath, kSearchOption | kRepeatable, "Bind a namespace prefix",
     [](Request& request, const OptionValue& value) {
       const auto [prefix, uri] = value.assignment();
       request.namespaces[prefix] = uri.string();
     }},
    {"strict-ns", "", kWithXPath, kSearchOption, "Match names by XPath 1.0's own rule",
     set_flag<&Request::strict_namespaces>},
    {"limit-nesting", "N", kWithXPath, kSearchOption | kLocal,
     "How deep brackets may nest; 100 by default, and at most 400", set_count<&Request::nesting_limit>},
    {"threads", "N", "query search extract", kLocal,
     "How many threads scan and compute rows; one for each core by default", set_count<&Request::threads>},
    {"memory", "BYTES", "query search kwic", kForPrograms | kLocal,
     "What sorting and counting may hold; 256 MB by default", set_count<&Request::memory>},
};

}  // namespace

std::vector<OptionInfo> options_of(std::string_view question) {
  std::vector<OptionInfo> options;
  for (const OptionEntry& entry : kOptions) {
    if (!entry.is_for(question)) continue;
    options.push_back({entry.name, entry.value_name, entry.help, (entry.traits & kRepeatable) != 0,
                       (entry.traits & kForPrograms) == 0, (entry.traits & kLocal) == 0});
  }
  return options;
}

void set_option(Request& request, std::string_view name, std::string_view value) {
  const OptionEntry* entry = std::ranges::find(kOptions, name, &OptionEntry::name);
  if (entry != std::end(kOptions) && entry->is_for(request.question))
    return entry->apply(request, {name, value});
  std::vector<std::string_view> known;
  for (const OptionInfo& option : options_of(request.question)) known.push_back(option.name);
  throw_unknown("option", name, known);
}

bool is_search_option(std::string_view name) {
  const OptionEntry* entry = std::ranges::find(kOptions, name, &OptionEntry::name);
  return entry != std::end(kOptions) && (entry->traits & kSearchOption) != 0;
}

}  // namespace xylem::reader
