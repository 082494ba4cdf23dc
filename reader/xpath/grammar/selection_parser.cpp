#include "reader/xpath/grammar/selection_parser.h"

#include <algorithm>
#include <cmath>

#include "indexfmt/text/stemmer.h"
#include "indexfmt/text/typed_value.h"
#include "reader/xpath/full_text/query_words.h"

namespace xylem::reader::xpath {
namespace {

Selection around(Selection first, Selection::Kind kind) {
  Selection outer{kind};
  outer.operands.push_back(std::move(first));
  return outer;
}

/// Options hold for all words inside that do not have their own.
void hand_down(const Selection::Options& outer, Selection& selection) {
  Selection::Options& own = selection.options;
  if (!own.wildcards) own.wildcards = outer.wildcards;
  if (!own.stemming) own.stemming = outer.stemming;
  if (!own.language) own.language = outer.language;
  for (Selection& operand : selection.operands) hand_down(outer, operand);
}

bool has_positions(const Selection& selection) {
  return selection.kind != Selection::Kind::none && !selection.occurs &&
         std::ranges::all_of(selection.operands, has_positions);
}

class SelectionParser {
 public:
  SelectionParser(Lexer& in, const SelectionOperands& operands) : in_(in), operands_(operands) {}

  Selection whole() {
    const size_t begin = in_.here();
    Selection selection = filtered();
    if (in_.peek().is("without"))
      in_.unsupported(in_.here(), "'without content'", "index those elements as `skip`");
    in_.site(begin).blame([&] { check_wildcards(selection); });
    return selection;
  }

 private:
  static void check_wildcards(const Selection& selection) {
    for (const Selection& operand : selection.operands) check_wildcards(operand);
    if (!selection.options.wildcards.value_or(false)) return;
    indexfmt::WordSplitter splitter(indexfmt::WordRules{});
    for (const std::string& text : selection.strings) split_query(text, true, splitter);
  }

  Selection filtered() {
    Selection selection = list("ftor", Selection::Kind::any, &SelectionParser::conjunction);
    const size_t begin = in_.here();
    Selection::Filter filter;
    while (take_filter(filter)) continue;
    if (in_.here() == begin) return selection;
    if (!has_positions(selection)) {
      in_.unsupported(begin, "a condition on positions around 'ftnot' or 'occurs'",
                      "put it in brackets with the words that it is for");
    }
    selection = around(std::move(selection), Selection::Kind::filtered);
    selection.filter = filter;
    return selection;
  }

  bool take_filter(Selection::Filter& filter) {
    if (in_.accept("ordered")) return filter.ordered = true;
    if (in_.accept("at", "start")) return filter.at_start = true;
    if (in_.accept("at", "end")) return filter.at_end = true;
    if (in_.accept("entire", "content")) return filter.entire = true;
    if (in_.peek().is("same") || in_.peek().is("different")) refuse_unit();
    if (in_.accept("window")) {
      filter.window = std::min(filter.window, static_cast<uint64_t>(count()));
    } else if (in_.accept("distance")) {
      const CountRange given = range(), before = filter.distance.value_or(CountRange{});
      filter.distance = {std::max(given.least, before.least), std::min(given.most, before.most)};
    } else {
      return false;
    }
    if (in_.peek().is("sentences") || in_.peek().is("paragraphs")) refuse_unit();
    in_.expect("words");
    return true;
  }

  [[noreturn]] void refuse_unit() const {
    in_.unsupported(in_.here(), "a condition on sentences or paragraphs",
                    "count in words, or ask each element");
  }

  Selection list(std::string_view separator, Selection::Kind kind, Selection (SelectionParser::*operand)()) {
    Selection selection = (this->*operand)();
    if (!in_.peek().is(separator)) return selection;
    selection = around(std::move(selection), kind);
    while (in_.accept(separator)) selection.operands.push_back((this->*operand)());
    return selection;
  }

  Selection conjunction() { return list("ftand", Selection::Kind::all, &SelectionParser::unary); }

  Selection unary() {
    const bool negated = in_.accept("ftnot");
    Selection selection = primary();
    Selection::Options options;
    while (in_.accept("using")) take_option(options);
    hand_down(options, selection);
    if (in_.peek().is("weight")) in_.unsupported(in_.here(), "'weight'", "`search` ranks, and takes word^2");
    if (in_.peek().is("not") && in_.peek(1).is("in"))
      in_.unsupported(in_.here(), "'not in'", "use ftand ftnot");
    return negated ? around(std::move(selection), Selection::Kind::none) : selection;
  }

  Selection primary() {
    if (!in_.accept("(")) return words();
    Lexer::Nesting nesting(in_);
    nesting.deepen();
    Selection selection = filtered();
    in_.expect(")");
    return selection;
  }

  Selection words() {
    const Lexeme& next = in_.peek();
    if (next.kind == Lexeme::Kind::name || (next.kind == Lexeme::Kind::symbol && !next.is("{")))
      in_.fail(in_.here(), "expected words in quotes, a variable, or an expression in braces");
    Selection selection;
    operands_.words(selection);
    selection.mode = mode();
    if (in_.accept("occurs")) {
      selection.occurs = range();
      in_.expect("times");
    }
    return selection;
  }

  Selection::Mode mode() {
    using enum Selection::Mode;
    if (in_.accept("all")) return in_.accept("words") ? all_words : all;
    if (in_.accept("any")) return in_.accept("word") ? any_word : any;
    return in_.accept("phrase") ? phrase : any;
  }

  void take_option(Selection::Options& options) {
    const size_t begin = in_.here();
    const bool on = !in_.accept("no");
    if (in_.accept("wildcards")) {
      options.wildcards = on;
    } else if (in_.accept("stemming")) {
      options.stemming = on;
    } else if (on && in_.accept("language")) {
      const std::string language = operands_.constant();
      in_.site(begin).blame(
          [&] { options.language = indexfmt::language_name(language.substr(0, language.find('-'))); });
    } else if (on ? !in_.accept("case", "insensitive")
                  : !in_.accept("stop", "words") && !in_.accept("thesaurus")) {
      in_.unsupported(begin, "this option", "there are 'wildcards', 'stemming' and 'language'");
    }
  }

  int64_t count() {
    const size_t begin = in_.here();
    const bool is_value =
        in_.peek().kind == Lexeme::Kind::number || in_.peek().kind == Lexeme::Kind::variable;
    const double number = is_value ? indexfmt::parse_number(operands_.constant()) : -1;
    if (number < 0 || number != std::floor(number)) in_.fail(begin, "expected a whole number");
    return static_cast<int64_t>(std::min(number, 1e15));
  }

  CountRange range() {
    if (in_.accept("at", "least")) return {.least = count()};
    if (in_.accept("at", "most")) return {.most = count()};
    const bool exactly = in_.accept("exactly");
    if (!exactly && !in_.accept("from")) in_.unexpected("'exactly', 'at least', 'at most' or 'from'");
    const int64_t least = count();
    if (!exactly) in_.expect("to");
    return {least, exactly ? least : count()};
  }

  Lexer& in_;
  const SelectionOperands& operands_;
};

}  // namespace

Selection parse_selection(Lexer& in, const SelectionOperands& operands) {
  return SelectionParser(in, operands).whole();
}

}  // namespace xylem::reader::xpath
