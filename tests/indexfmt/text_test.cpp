// Words, labels and value keys.
#include <catch2/catch.hpp>
#include <cmath>
#include <random>

#include "indexfmt/codec/hash.h"
#include "indexfmt/label.h"
#include "indexfmt/lists/keys.h"
#include "indexfmt/text/markup.h"
#include "indexfmt/text/repertoire.h"
#include "indexfmt/text/stemmer.h"
#include "indexfmt/text/typed_value.h"
#include "indexfmt/text/words.h"
#include "tests/support/scratch.h"

namespace xylem::indexfmt {
namespace {

std::string words_of(std::string_view text, WordRules rules = {}) {
  std::string joined;
  for (const std::string& word : WordSplitter(rules).split(text))
    joined += (joined.empty() ? "" : "|") + word;
  return joined;
}

Step step(std::string_view text) { return *Step::parse(text); }

TEST_CASE("every character gives the words of Unicode 15.0, whichever utf8proc is linked") {
  REQUIRE(unicode_version() == "15.0.0");
  CHECK(words_of("a\U00010D4Ab \U0001CCF1") == "a|b");  // a Garay vowel and an outlined 1, of Unicode 16
  std::string text;
  for (const CharRange range :
       {CharRange{1, 0xD7FF}, {0xE000, 0x1FFFF}, {0x2EB00, 0x2FFFF}, {0xE0000, 0xE0FFF}}) {
    for (char32_t c = range.first; c <= range.last; ++c) {
      append_utf8(c, text += " a");
      text += "\u0301b";
    }
  }
  // What Debian 12's utf8proc 2.8 gives, which has that version.
  CHECK(hash(words_of(text)) == 0x863d7f04198de666);
  CHECK(hash(words_of(text, {.diacritics = Diacritics::kept})) == 0xb8923a1675d3a344);
}

TEST_CASE("words are folded, lose their accents, and are single characters in unspaced scripts") {
  CHECK(words_of("It's 3.5 km, isn't it?") == "it|s|3|5|km|isn|t|it");
  CHECK(words_of("Straße MÜLLER Mu\u0308ller ΆΛΦΑ ёж") == "strasse|muller|muller|αλφα|еж");
  CHECK(words_of("Mu\u0308ller MÜLLER", {Diacritics::kept}) == "müller|müller");
  CHECK(words_of("co\u00ADoperate ﬁne ＡＢ ½") == "cooperate|fine|ab|1|2");
  CHECK(words_of("XML문서 東京x") == "xml|문|서|東|京|x");
  CHECK(words_of("\u1100\u1161\u11A8 ｶﾞ") == "각|ガ");
  CHECK(words_of("हिन्दी भाषा") == "हिन्दी|भाषा");
}

TEST_CASE("long words are cut, and stay apart") {
  const std::string first = words_of(std::string(300, 'a') + 'x');
  CHECK(first.size() == kMaxWordBytes);
  CHECK(first != words_of(std::string(300, 'a') + 'y'));
  CHECK(words_of(std::string(255, 'a')) == std::string(255, 'a'));
}

TEST_CASE("the wide path for ASCII agrees with splitting each short part alone") {
  std::mt19937_64 random(test::seed());
  const std::vector<std::string> pieces = {"a",      "Zq", "7", "-",    "@", "é", "\u0301",
                                           "\u00AD", "語", "[", "word", "#", "+"};
  WordSplitter splitter(WordRules{.symbols = true});
  for (int round = 0; round < 500; ++round) {
    std::string text;
    std::vector<std::string> expected;
    for (int parts = 0; parts < 20; ++parts) {
      std::string part;
      for (uint64_t i = random() % 7; i > 0; --i) part += pieces[random() % pieces.size()];
      for (const std::string& word : splitter.split(part)) expected.push_back(word);
      text += part + std::string(1 + (random() % 8 == 0 ? random() % 40 : 0), ' ');
    }
    REQUIRE(splitter.split(text) == expected);
  }
}

TEST_CASE("a new step is a tenth, a midpoint or the next whole number") {
  CHECK(step_between({}, {}).to_string() == "1");
  CHECK(step_between({}, step("1")).to_string() == "0.1");
  CHECK(step_between({}, step("25")).to_string() == "2.5");
  CHECK(step_between(step("1"), step("2")).to_string() == "1.5");
  CHECK(step_between(step("1.5"), step("2")).to_string() == "1.75");
  CHECK(step_between(step("2.5"), {}).to_string() == "3");
}

TEST_CASE("10,000 inserts at one place keep steps in order and within 32 characters") {
  for (const int way : {0, 1, 2, 3}) {
    std::optional<Step> low = way == 2 ? std::nullopt : std::optional(step("1234567"));
    std::optional<Step> high = step(way == 2 ? "1" : "1234568");
    size_t longest = 0;
    bool ordered = true;
    for (int i = 0; i < 10'000; ++i) {
      const Step next = step_between(low, high);
      ordered = ordered && low.value_or(Step{}) < next && next < *high;
      longest = std::max(longest, next.to_string().size());
      (way == 0 || (way == 3 && i < 5000) ? low : high) = next;
    }
    CHECK(ordered);
    CHECK(longest <= 32);
  }
}

TEST_CASE("base-62 ids take the long form when they must, and parse back") {
  std::string text;
  for (const uint64_t ordinal : {1, 61, 62, 3844}) append_ordinal(text, ordinal);
  CHECK(text == "1z~210~3100");
  CHECK(parse_ordinals(text) == std::vector<uint64_t>{1, 61, 62, 3844});
  text.clear();
  for (const uint64_t number : {0, 3843, 3844}) append_eid(text, number);
  CHECK(text == "00zz~3100");
  CHECK(!parse_eids("0"));
}

TEST_CASE("a range of value keys holds exactly the numbers in it, however they are spelled") {
  const std::vector<std::string> spellings = {
      "-1000", "-2.5", "-0",   "0",      " 0.0 ", ".001",  "1",       "01",
      "1.5",   "2",    "1999", "1999.0", "+2",    "1e-50", "-2.5E+3", "99999999999999999999"};
  std::string key;
  for (const std::string& low : spellings) {
    for (const std::string& high : spellings) {
      const KeyRange range =
          value_range(KeyKind::element_value, "n", Scale::number, parse_number(low), parse_number(high));
      for (const std::string& value : spellings) {
        value_key(KeyKind::element_value, "n", value, kFormatVersion, key);
        const bool inside = std::stod(low) <= std::stod(value) && std::stod(value) <= std::stod(high);
        REQUIRE((range.begin <= key && key < range.end) == inside);
      }
    }
  }
}

TEST_CASE("dates are instants") {
  CHECK(parse_date("1970-01-02") == 86400);
  CHECK(parse_date("2020-01-01T01:00:00.5+01:00") == 1577836800.5);
  CHECK(!parse_date("2021-02-29"));
}

TEST_CASE("dates are read as data writes them") {
  for (const char* text :
       {"2022-04-03 08:15:00 +0100", "2022-04-03 07:15", "2022-04-03T08:15+01", "2022/04/03 07:15 UTC",
        "2022-04-03t07:15:00.000z", "2022-04-03T01:45:00-0530", "Sun, 03 Apr 2022 07:15:00 GMT",
        "3 Apr 2022 03:15 EDT", "Sat, 2 Apr 2022 23:15:00 PST"}) {
    INFO(text);
    CHECK(parse_date(text) == 1648970100);
    CHECK(!parse_date(text, Notation::strict));
    std::string key;
    value_key(KeyKind::element_value, "n", text, kFormatVersion, key);
    CHECK(key == value_range(KeyKind::element_value, "n", Scale::date, 1648970100, 1648970100).begin);
  }
  for (const char* text :
       {"3 April 2022", "2022-04-03-01", "2022-04-03 8", "2022-04-03 25:00", "2022-04-03 08:15 +1500",
        "2022-04/03", "31 Apr 2022", "3 anF 2022", "2022-04-03 08:15:", "2022-04-03 08:15 +01:"}) {
    INFO(text);
    CHECK(!parse_date(text));
  }
}

TEST_CASE("numbers may have a plus and an exponent") {
  CHECK(parse_number(" +7 ") == 7);
  CHECK(parse_number("2.5E-4") == 0.00025);
  CHECK(parse_number("-.5e+1") == -5);
  CHECK(parse_number("1e999") == HUGE_VAL);
  CHECK(parse_number("100e-999") == 0);
  for (const char* text : {"1e", "e5", "1e+", "+-1", "+", "1e1.5", "0x10", "inf", "1 e5"})
    CHECK(std::isnan(parse_number(text)));
  CHECK(std::isnan(parse_number("1e5", Notation::strict)));
}

TEST_CASE("the stemmer's version follows from its stems") {
  // Porter's stemmer is the earlier edition of the English one.
  CHECK(stemmer_version({"english"}) != stemmer_version({"porter"}));
  CHECK(stemmer_version({"english"}) == stemmer_version({"english", true}));
  CHECK(stemmer_version({"hindi"}) != stemmer_version({"nepali"}));
  CHECK(stemmer_version({.language = "english", .format_version = 1}) == "snowball 2.2");
}

}  // namespace
}  // namespace xylem::indexfmt
