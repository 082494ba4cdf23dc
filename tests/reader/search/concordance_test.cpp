// `kwic` and `words`, against a scan of the text.
#include <catch2/catch.hpp>
#include <cmath>
#include <map>
#include <set>
#include <sstream>

#include "tests/reader/search/documents.h"
#include "tests/reader/search/random_corpus.h"
#include "xylem/rows.h"

namespace xylem::test {
namespace {

using Lines = std::vector<std::string>;

/// Cells are parted by bars.
Lines answer(const Snapshot& snapshot, const Question& question) {
  Lines lines;
  for (Rows rows = snapshot.ask(question); rows.next();) {
    std::string line;
    for (const Cell& cell : rows.cells()) {
      if (const auto* text = std::get_if<std::string>(&cell)) line += *text;
      if (const auto* count = std::get_if<int64_t>(&cell)) line += std::to_string(*count);
      if (const auto* score = std::get_if<double>(&cell)) line += fmt::format("{:.6f}", *score);
      line += '|';
    }
    lines.push_back(line.substr(0, line.size() - 1));
  }
  return lines;
}

Question kwic(const std::string& words) { return Question("kwic", words).set("fields", "left,match,right"); }

/// The words of an element.
struct Scanned {
  std::string document;
  std::vector<std::string> words;

  std::string joined(size_t begin, size_t end) const {
    std::string text;
    for (size_t i = begin; i < std::min(end, words.size()); ++i) text += (i > begin ? " " : "") + words[i];
    return text;
  }
};

std::vector<Scanned> scan(const Snapshot& snapshot, const std::string& xpath) {
  std::vector<Scanned> all;
  for (const Item& item : snapshot.query(xpath)) {
    std::istringstream text(std::get<Node>(item).text());
    all.push_back({std::get<Node>(item).document(), {std::istream_iterator<std::string>(text), {}}});
  }
  return all;
}

struct Uses {
  size_t count = 0;
  std::set<std::string> documents;
  double score = 0;

  void add(const std::string& document) {
    score = static_cast<double>(++count);
    documents.insert(document);
  }
};

Lines ranked_words(const std::map<std::string, Uses>& uses, size_t limit, bool with_score = false) {
  std::vector<std::pair<double, std::string>> rows;
  rows.reserve(uses.size());
  for (const auto& [word, own] : uses) {
    rows.emplace_back(-own.score, fmt::format("{}|{}|{}{}", word, own.count, own.documents.size(),
                                              with_score ? fmt::format("|{:.6f}", own.score) : ""));
  }
  std::ranges::stable_sort(rows, {}, &std::pair<double, std::string>::first);
  Lines lines;
  for (size_t i = 0; i < std::min(limit, rows.size()); ++i) lines.push_back(rows[i].second);
  return lines;
}

TEST_CASE("lines, counts and collocates are those of a scan, at every commit of several indexes") {
  RandomCorpus random;
  TestIndex first("exact = ['author']");
  TestIndex second("exact = ['author']");
  for (size_t i = 0; i < 160; ++i)
    (i < 150 ? first : second).writer().add(fmt::format("d{:03}", i), random.document(2));
  first.writer().add("gone", "<doc>" + repeated(" x1 x2 x3 x4 x5 x6 x7 x8 x9 ", 900) + "</doc>");
  first.writer().commit();
  second.writer().commit();
  first.writer().remove("gone");
  for (size_t i = 0; i < 10; ++i)
    first.edit(fmt::format("d{:03}", random.below(150)), {Edit::Verb::prepend, "/", random.element("p", 1)});

  const uint64_t commit = GENERATE(1, 11);
  const std::string in = GENERATE("", "/*/p", "/*/sec[title]");
  CAPTURE(commit, in);
  const Snapshot snapshot = first.at(commit).with(second.latest());
  Lines lines;
  std::map<std::string, Uses> all;
  std::map<std::string, Uses> near;
  for (const Scanned& element : scan(snapshot, in.empty() ? "/*" : in)) {
    for (size_t i = 0; i < element.words.size(); ++i) {
      all[element.words[i]].add(element.document);
      if (element.joined(i, i + 2) != "walk the") continue;
      const size_t from = i - std::min<size_t>(i, 3);
      lines.push_back(element.joined(from, i) + "|walk the|" + element.joined(i + 2, i + 5));
      for (size_t j = from; j < std::min(i + 5, element.words.size()); ++j) {
        if (j < i || j > i + 1) near[element.words[j]].add(element.document);
      }
    }
  }
  for (auto& [word, uses] : near)
    uses.score = 14 + std::log2(2 * uses.score / static_cast<double>(lines.size() + all[word].count));
  REQUIRE(!lines.empty());
  CHECK(answer(snapshot, kwic("\"walk the\"").set("in", in).set("context", "3")) == lines);
  CHECK(snapshot.ask(kwic("\"walk the\"").set("in", in)).total() == lines.size());
  CHECK(snapshot.ask(Question("words").set("in", in)).total() == all.size());
  for (const size_t limit : {3, 99}) {
    Question words = Question("words").set("in", in).set("limit", std::to_string(limit));
    CHECK(answer(snapshot, words) == ranked_words(all, limit));
    CHECK(answer(snapshot, words.set("near", "\"walk the\"").set("window", "3")) ==
          ranked_words(near, limit, true));
  }
}

TEST_CASE("a line has the text as written, and a match that markup splits is whole") {
  Documents documents(
      "inline = ['i']\nskip = ['note']\ntext_attributes = ['@t']",
      {"<d><p>\"Look,\" (the <i>Red</i>dish\n fox) said<note>fox</note>; it's <b>late</b>.</p>"
       "<p t='a fox'>東京の図書館。</p></d>"});
  const Snapshot snapshot = documents.index().latest();
  CHECK(answer(snapshot, kwic("reddish").set("in", "//p")) ==
        Lines{"\"Look,\" (the|Reddish|fox) said; it's late."});
  CHECK(answer(snapshot, kwic("fox").set("context", "1")) == Lines{"Reddish|fox|) said;", "a|fox|"});
  CHECK(answer(snapshot, kwic("図書").set("context", "2")) == Lines{"京の|図書|館。"});
  CHECK(answer(snapshot, Question("kwic", "late \"late 東\"").set("fields", "label,match")) ==
        Lines{"/|late. 東"});
  CHECK(answer(snapshot, kwic("late").set("in", "//*")) == Lines{"|late|"});
  CHECK(answer(snapshot, kwic("fox -said").set("in", "//p")) == Lines{"a|fox|"});
}

TEST_CASE("lines are sorted, sampled, filtered and counted by columns") {
  Documents documents("[column]\nyear = { path = '@y', type = 'integer' }",
                      {"<p y='2'>a Zed fox Éels, z old fox ate</p>", "<p y='1'>a old fox Fell</p>"});
  const Snapshot snapshot = documents.index().latest();
  const Question fox = kwic("fox").set("context", "2").set("fields", "doc");
  const auto sorted = [&](const std::string& key) {
    return answer(snapshot,
                  Question("kwic", "fox").set("fields", "right").set("context", "1").set("sort", key));
  };
  CHECK(sorted("right") == Lines{"ate", "Éels,", "Fell"});
  CHECK(answer(snapshot, Question(fox).set("sort", "left")) ==
        Lines{"a old|fox|Fell|b", "z old|fox|ate|a", "a Zed|fox|Éels, z|a"});
  CHECK(sorted("year") == Lines{"Fell", "Éels,", "ate"});
  CHECK(answer(snapshot, Question("kwic", "fox").set("facet", "year")) == Lines{"year|2|2", "year|1|1"});
  CHECK(snapshot.ask(Question(fox).set("filter", "year<2")).total() == 1);
  CHECK(answer(snapshot, Question(fox).set("offset", "2")) == Lines{"a old|fox|Fell|b"});
  CHECK(answer(snapshot, Question("words").set("filter", "year=2").set("limit", "1")) == Lines{"fox|2|1"});

  std::set<Lines> samples;
  for (int seed = 0; seed < 30; ++seed) {
    const Question sample = Question(fox).set("sample", "2").set("seed", std::to_string(seed));
    REQUIRE(answer(snapshot, sample).size() == 2);
    REQUIRE(answer(snapshot, sample) == answer(snapshot, sample));
    samples.insert(answer(snapshot, sample));
  }
  CHECK(samples.size() == 3);
}

TEST_CASE("Korean goes by the words between blanks") {
  Documents documents("language = 'korean'", {"<p>서버는 먼저 사용자 재인증을 요구한다. 그리고</p>",
                                              "<p>" + repeated("사용자 설정 ", 2000) + "</p>"});
  const Snapshot snapshot = documents.index().latest();
  CHECK(answer(snapshot, kwic("인증").set("context", "1")) == Lines{"사용자 재|인증|을 요구한다."});
  CHECK(answer(snapshot, Question("words").set("limit", "3")) ==
        Lines{"사용자|2001|2", "설정|2000|1", "그리고|1|1"});
  CHECK(answer(snapshot, Question("words").set("prefix", "서버")) == Lines{"서버는|1|1"});
  CHECK(answer(snapshot, Question("words").set("near", "인증").set("window", "1").set("fields", "word")) ==
        Lines{"요구한다", "사용자"});
}

TEST_CASE("a list has words as people write them") {
  Documents documents("language = 'french'", {"<p>Été, été, ete été; C# C# c</p>", "<p>Étés</p>"});
  const Snapshot snapshot = documents.index().latest();
  const Question words = Question("words").set("in", GENERATE("", "/p"));
  CHECK(answer(snapshot, words) == Lines{"été|4|1", "C#|2|1", "c|1|1", "Étés|1|1"});
  CHECK(answer(snapshot, Question(words).set("prefix", "ÉT")) == Lines{"été|4|1", "Étés|1|1"});
  CHECK(answer(snapshot, kwic("c#").set("context", "0")) == Lines{"|C#|", "|C#|"});
  CHECK_THROWS_WITH(snapshot.ask(Question(words).set("prefix", "a b")), Catch::Contains("one word"));
}

}  // namespace
}  // namespace xylem::test
