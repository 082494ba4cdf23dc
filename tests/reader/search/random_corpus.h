// Seeded documents and queries over a small vocabulary whose words differ widely in frequency.
#pragma once

#include <fmt/core.h>

#include <random>
#include <string>
#include <vector>

#include "tests/support/scratch.h"
#include "xylem/index.h"

namespace xylem::test {

/// The text settings that the generated documents exercise.
inline const std::string kTextSettings = R"(
  skip = ["note"]
  exact = ["author"]
  text_attributes = ["@alt"]
)";
inline const std::string kWeightSettings = "decay = 0.7\n[weight]\ntitle = 3\np = 1.3\n";

struct RandomClause {
  std::string sign;
  std::string field;
  std::vector<std::string> words;  ///< several make a phrase
  std::string suffix;              ///< `*`, or `~` and a number
  double boost = 1;
};

inline std::string query_text(const std::vector<RandomClause>& clauses) {
  std::string text;
  for (const auto& [sign, field, words, suffix, boost] : clauses) {
    std::string body = words.front();
    for (size_t i = 1; i < words.size(); ++i) body += ' ' + words[i];
    text += fmt::format("{}{}{}{}^{} ", sign, field.empty() ? "" : field + ':',
                        words.size() > 1 ? '"' + body + '"' : body, suffix, boost);
  }
  return text;
}

class RandomCorpus {
 public:
  size_t below(size_t limit) { return random_() % limit; }
  std::string one_of(const std::vector<std::string>& choices) { return choices[below(choices.size())]; }

  std::string word() {
    static const std::vector<std::string> words{"walk",   "the",    "talk",  "walks", "tall",  "wall",
                                                "walked", "tale",   "late",  "water", "later", "well",
                                                "tell",   "talked", "told",  "wide",  "width", "lake",
                                                "take",   "wake",   "waked", "rare",  "rarer", "odd"};
    return words[below(1 + below(1 + below(words.size())))];
  }

  std::string element(const std::string& name, int levels) {
    std::string xml = '<' + name + (below(5) == 0 ? " id='walk' alt='" + text() + "'>" : ">");
    for (size_t parts = 1 + below(4); parts > 0; --parts) {
      const bool nests = levels > 0 && below(3) > 0;
      xml +=
          nests ? element(one_of({"sec", "sec", "title", "p", "p", "note", "author"}), levels - 1) : text();
    }
    return xml + "</" + name + '>';
  }

  std::string document(int levels) { return element(one_of({"doc", "doc", "memo"}), levels); }

  std::vector<RandomClause> query() {
    std::vector<RandomClause> clauses(1 + below(1 + below(5)));
    for (RandomClause& clause : clauses) {
      clause = {one_of({"", "", "", "", "", "+", "-"}),
                below(6) == 0 ? one_of({"title", "sec", "alt"}) : "",
                {word()}};
      const size_t kind = below(10);
      if (kind < 3) clause.words.push_back(word());
      if (kind < 2 && below(2) == 0) clause.words.push_back(word());
      if (kind == 0) clause.suffix = one_of({"~1", "~2", "~4"});
      if (kind == 3) clause = {clause.sign, clause.field, {word().substr(0, 1 + below(4))}, "*"};
      if (kind == 4) clause.suffix = one_of({"~1", "~2"});
      if (below(4) == 0) clause.boost = 0.1 * static_cast<double>(1 + below(30));
    }
    return clauses;
  }

 private:
  std::string text() {
    std::string words = " ";
    for (size_t left = below(7); left > 0; --left) words += word() + ' ';
    return words;
  }

  std::mt19937_64 random_{seed()};
};

/// One line a hit, with its score to the last bit.
inline std::vector<std::string> lines_of(const std::vector<Hit>& hits) {
  std::vector<std::string> lines;
  lines.reserve(hits.size());
  for (const Hit& hit : hits)
    lines.push_back(fmt::format("{} {} {}", hit.node.document(), hit.node.path(), hit.score));
  return lines;
}

}  // namespace xylem::test
