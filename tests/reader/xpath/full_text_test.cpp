// `contains text` against a scan of the words.
#include <catch2/catch.hpp>
#include <functional>

#include "tests/reader/xpath/answers.h"
#include "tests/reader/xpath/generator.h"
#include "tests/support/test_index.h"

namespace xylem::test {
namespace {

/// One letter a word, so that a phrase is a substring.
using Words = std::string;

struct Element {
  std::string path;
  Words words;
};

std::string spelled(char letter) { return std::string(" w") + letter + "x "; }

/// Appends an element to `xml`, and it and its descendants to `all`. The attribute has its words again.
Words write_element(XPathGenerator& random, const std::string& path, int depth, std::string& xml,
                    std::vector<Element>& all) {
  const size_t place = all.size();
  all.push_back({path});
  std::string content;
  Words words;
  for (size_t parts = random.below(8), children = 0; parts > 0; --parts) {
    if (depth < 4 && random.below(3) == 0) {
      words +=
          write_element(random, path + "/e[" + std::to_string(++children) + "]", depth + 1, content, all);
    } else {
      words += random.pick({"a", "a", "b", "b", "c", "d"});
      content += spelled(words.back()) + random.pick({"", ",", "<!-- wax -->"});
    }
  }
  xml += "<e same='";
  for (const char letter : words) xml += spelled(letter);
  xml += "'>" + content + "</e>";
  return all[place].words = words;
}

bool has(const Words& words, const char* phrase) { return words.find(phrase) != Words::npos; }

/// Whether `test` accepts the places of some a, b and c.
bool any_triple(const Words& words, const std::function<bool(int, int, int)>& test) {
  for (size_t a = words.find('a'); a != Words::npos; a = words.find('a', a + 1)) {
    for (size_t b = words.find('b'); b != Words::npos; b = words.find('b', b + 1)) {
      for (size_t c = words.find('c'); c != Words::npos; c = words.find('c', c + 1)) {
        if (test(static_cast<int>(a), static_cast<int>(b), static_cast<int>(c))) return true;
      }
    }
  }
  return false;
}

bool gaps_within(std::array<int, 3> places, int least, int most) {
  std::ranges::sort(places);
  const int first = places[1] - places[0] - 1, second = places[2] - places[1] - 1;
  return std::min(first, second) >= least && std::max(first, second) <= most;
}

using Test = std::function<bool(const Words&)>;

Test triple(const std::function<bool(int, int, int)>& test) {
  return [test](const Words& words) { return any_triple(words, test); };
}

TEST_CASE("contains text agrees with a scan") {
  XPathGenerator random(seed());
  TestIndex index;
  std::vector<Element> elements;
  for (int segment = 0; segment < 3; ++segment) {
    TestIndex::Documents documents(20);
    for (auto& [name, xml] : documents) {
      name = std::to_string(elements.size());
      write_element(random, "/e[1]", 0, xml, elements);
    }
    index.add(documents);
  }
  const std::vector<std::pair<std::string, Test>> cases = {
      {"'WAX'", [](const Words& w) { return has(w, "a"); }},
      {"'wax wbx wax'", [](const Words& w) { return has(w, "aba"); }},
      {"{'wcx', 'wdx'} phrase", [](const Words& w) { return has(w, "cd"); }},
      {"{'wcx wcx', 'wdx wax'} any", [](const Words& w) { return has(w, "cc") || has(w, "da"); }},
      {"{'wax wbx', 'wdx'} all", [](const Words& w) { return has(w, "ab") && has(w, "d"); }},
      {"'wcx wdx' any word", [](const Words& w) { return has(w, "c") || has(w, "d"); }},
      {"'wax' ftand ftnot 'wbx' ftor 'wdx wdx'",
       [](const Words& w) { return (has(w, "a") && !has(w, "b")) || has(w, "dd"); }},
      {"ftnot 'w.x wdx' using wildcards", [](const Words& w) { return w.find('d', 1) == Words::npos; }},
      {"'.{1,2}cx.?' using wildcards", [](const Words& w) { return has(w, "c"); }},
      {"'wax' occurs from 2 to 3 times", [](const Words& w) { return std::ranges::count(w, 'a') / 2 == 1; }},
      {"'wbx' occurs at most 1 times", [](const Words& w) { return std::ranges::count(w, 'b') <= 1; }},
      {"('wax' at start) ftand ('wbx' at end)",
       [](const Words& w) { return w.starts_with('a') && w.ends_with('b'); }},
      {"'wax wbx' all words at end",
       [](const Words& w) { return has(w, "a") && has(w, "b") && w.back() <= 'b'; }},
      {"'wax wbx' all words ordered at end", [](const Words& w) { return has(w, "a") && w.ends_with('b'); }},
      {"'wax wbx' all words window 2 words at end",
       [](const Words& w) { return w.ends_with("ab") || w.ends_with("ba"); }},
      {"'wax wbx' all words ordered distance at least 1 words at end",
       [](const Words& w) {
         return w.ends_with('b') && has(w.substr(0, w.size() - 2), "a") && w.size() > 2;
       }},
      {"'wax wbx' all words distance at least 1 words at start",
       [](const Words& w) {
         return (w.starts_with('a') && w.find('b', 2) != Words::npos) ||
                (w.starts_with('b') && w.find('a', 2) != Words::npos);
       }},
      {"'wax wbx' all words entire content", [](const Words& w) { return w == "ab" || w == "ba"; }},
      {"'wcx wbx wax' all words ordered", triple([](int a, int b, int c) { return c < b && b < a; })},
      {"'wax wbx wcx' all words window 4 words", triple([](int a, int b, int c) {
         return std::max({a, b, c}) - std::min({a, b, c}) < 4;
       })},
      {"'wax' ftand 'wbx' ftand 'wcx' distance from 1 to 2 words", triple([](int a, int b, int c) {
         return gaps_within({a, b, c}, 1, 2);
       })},
      {"'wax wbx wcx' all words ordered distance at least 2 words",
       triple([](int a, int b, int c) { return b - a > 2 && c - b > 2; })},
      {"('wax wbx' all words distance exactly 0 words) ftand 'wcx' window 3 words",
       [](const Words& w) { return has(w, "abc") || has(w, "bac") || has(w, "cab") || has(w, "cba"); }},
  };
  const Snapshot snapshot = index.latest();
  for (const auto& [selection, test] : cases) {
    Answer expected;
    for (const Element& element : elements) {
      if (test(element.words)) expected.push_back(element.path);
    }
    CAPTURE(seed(), selection);
    CHECK(answer(snapshot, "//e[. contains text " + selection + "]") == expected);
    CHECK(answer(snapshot, "//e[@same contains text " + selection + "]") == expected);
  }
}

TEST_CASE("contains text follows the word rules") {
  const std::string language = GENERATE("", "language = 'english'\n");
  TestIndex index(language + "inline = ['sub']\nskip = ['ref']\n" + GENERATE("", "exact = ['name']\n"));
  index.add("d",
            "<d><p>H<sub>2</sub>O runs <ref>cited</ref> dry</p><p>XML문서 검색을 한다</p><name>Müller's "
            "Häuser dying</name></d>");
  const Snapshot snapshot = index.latest();
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"'h2o runs'", "/d[1]/p[1]"},
      {"'cited' ftor 'runs dry' ftor '' ftor 'running'", ""},
      {"'running' using stemming", "/d[1]/p[1]"},
      {"'die' using stemming", "/d[1]/name[1]"},
      {"'haus' using stemming using language 'de'", "/d[1]/name[1]"},
      {"'검색 xml' all words", "/d[1]/p[2]"},
      {"'색검 없다' any word", ""},
      {"'검.을' using wildcards", "/d[1]/p[2]"},
      {"'MÜL.*' using wildcards", "/d[1]/name[1]"},
  };
  for (const auto& [selection, expected] : cases) {
    CAPTURE(language, selection);
    CHECK(joined_answer(snapshot, "/d/*[. contains text " + selection + "]") == expected);
  }
  CHECK(joined_answer(snapshot, "//*[text() contains text $w]", {.variables = {{"w", "dry"}}}) ==
        "/d[1]/p[1]");
  CHECK(joined_answer(snapshot, "string(//ref) contains text 'cited'") == "true");
  CHECK(joined_answer(snapshot, "//*[contains(., '2O ru')][contains(., 'cited')]") == "/d[1] /d[1]/p[1]");
}

}  // namespace
}  // namespace xylem::test
