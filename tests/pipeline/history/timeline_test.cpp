// `blame` and `log --search` against a comparison of all versions, over random histories.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <catch2/catch.hpp>
#include <map>
#include <random>
#include <set>
#include <sstream>

#include "tests/pipeline/history/answers.h"
#include "tests/support/test_index.h"

namespace xylem::test {
namespace {

using Sentence = std::vector<std::string>;

std::string rows_as_text(const Snapshot& snapshot, Question question, const char* fields) {
  std::string text;
  for (Rows rows = snapshot.ask(question.set("fields", fields)); rows.next(); text += '\n') {
    for (const Cell& cell : rows.cells()) {
      const auto* number = std::get_if<int64_t>(&cell);
      text += (number != nullptr ? std::to_string(*number) : std::get<std::string>(cell)) + ' ';
    }
  }
  return text;
}

std::vector<Node> nodes_in(const Snapshot& snapshot, const std::string& name, const char* xpath) {
  std::vector<Node> nodes;
  for (const Item& item : snapshot.query(xpath)) {
    if (std::get<Node>(item).document() == name) nodes.push_back(std::get<Node>(item));
  }
  return nodes;
}

/// What one commit has of a document.
struct Edition {
  Edition() = default;
  Edition(const Snapshot& snapshot, const std::string& name) {
    for (const Node& node : nodes_in(snapshot, name, "//* | //@* | //text()")) {
      if (node.kind() == NodeKind::element) labels.push_back(node.label());
      own[node.label()] += node.kind() == NodeKind::text        ? node.text()
                           : node.kind() == NodeKind::attribute ? '@' + node.text() + '@'
                                                                : '<' + node.name() + '>';
      std::istringstream text(node.kind() == NodeKind::text ? node.text() : "");
      for (std::string word; text >> word;) words.push_back(word);
    }
  }

  size_t matches(const Sentence& phrase) const {
    size_t count = 0;
    for (auto at = words.begin(); words.end() - at >= std::ssize(phrase); ++at)
      count += static_cast<size_t>(std::equal(phrase.begin(), phrase.end(), at));
    return count;
  }

  std::vector<std::string> labels;
  std::map<std::string, std::string> own;  // by label: the name, the attributes and the text
  Sentence words;
};

class Timeline {
 public:
  Timeline(const std::string& policy, uint64_t seed) : index_({}, policy), random_(seed) {
    index_.add({{"a", document()}, {"b", document()}});
    note_commit();
  }

  void step() {
    const std::string name = below(3) == 0 ? "b" : "a";
    const std::vector<std::string> labels = editions_[name].back().labels;
    const size_t choice = below(16);
    Writer& writer = index_.writer();
    if (choice == 0) {
      const uint64_t commit = 1 + below(index_.latest().commit());
      writer.revert_to(std::to_string(commit));
      writer.commit();
      REQUIRE(answers_of(index_.latest()) == answers_of(index_.at(commit)));
    } else if (choice == 1 || labels.empty()) {
      const uint64_t version = 1 + below(index_.latest().versions(name).size());
      writer.revert(name, version);
      writer.commit();
      REQUIRE(index_.latest().document(name).node().bytes() ==
              index_.latest().document(name, version).node().bytes());
    } else if (choice == 2) {
      writer.remove(name);
    } else if (choice == 3) {
      writer.add(name, document());
    } else {
      Edit edit{static_cast<Edit::Verb>(below(9)), labels[below(labels.size())], paragraph(), "k"};
      if (edit.target == "/") edit.verb = Edit::Verb::append;
      if (edit.verb > Edit::Verb::remove || below(4) == 0) edit.value = word();
      writer.edit(name, edit);
    }
    writer.commit();
    note_commit();
    if (below(10) == 0) writer.compact();
  }

  void check_blame(const std::string& name, uint64_t commit) {
    std::vector<Edition>& editions = editions_[name];
    std::string expected;
    for (const std::string& label : editions[commit].labels) {
      uint64_t since = commit;
      while (editions[since - 1].own[label] == editions[commit].own[label]) --since;
      expected += fmt::format("{} {} \n", label, since);
    }
    if (!expected.empty())
      REQUIRE(rows_as_text(index_.at(commit), Question("blame", name), "label,commit") == expected);
  }

  void check_search(const std::string& query, const std::function<size_t(const Edition&)>& count) {
    for (const std::string only : {"", "a"}) {
      std::string expected;
      for (size_t commit = 1; commit < editions_["a"].size(); ++commit) {
        for (const auto& [name, editions] : editions_) {
          const size_t before = count(editions[commit - 1]);
          const size_t after = count(editions[commit]);
          if (before != after && (only.empty() || name == only))
            expected += fmt::format("{} {} {} {} \n", commit, name, before, after);
        }
      }
      INFO(query);
      REQUIRE(rows_as_text(index_.latest(), Question("log", only).set("search", query),
                           "commit,doc,before,after") == expected);
    }
  }

 private:
  size_t below(size_t end) { return random_() % end; }
  std::string word() { return std::array{"oak", "elm", "fir", "ash", "oak", "yew"}[below(5) + below(2)]; }
  std::string paragraph() {
    return fmt::format("<p>{} <i>{}</i>{}</p>", word(), word(), below(2) == 0 ? " fir " : "");
  }

  std::string document() {
    std::string xml = "<r>";
    for (int i = 0; i < 8; ++i) xml += paragraph();
    return xml + "</r>";
  }

  void note_commit() {
    for (auto& [name, editions] : editions_) {
      editions.emplace_back(index_.latest(), name);
      const std::vector<std::string>& before = editions[editions.size() - 2].labels;
      for (const std::string& label : editions.back().labels)
        REQUIRE(
            (given_.insert(name + label).second || label == "/" || std::ranges::count(before, label) == 1));
    }
  }

  TestIndex index_;
  std::mt19937_64 random_;
  std::map<std::string, std::vector<Edition>> editions_{{"a", {Edition()}}, {"b", {Edition()}}};  // by commit
  std::set<std::string> given_;
};

TEST_CASE("blame and the history of a search equal a comparison of all versions") {
  uint64_t round = 0;
  for (const char* policy : {"full", "deltas", "latest-checkpoints"}) {
    INFO(policy);
    Timeline timeline(policy, 100 * seed() + round++);
    for (int i = 0; i < 60; ++i) timeline.step();
    for (uint64_t commit = 1; commit <= 61; commit += 3) {
      timeline.check_blame("a", commit);
      timeline.check_blame("b", commit);
    }
    for (const Sentence& phrase :
         std::vector<Sentence>{{"oak"}, {"yew"}, {"oak", "elm"}, {"fir", "fir"}, {"ash", "fir", "oak"}}) {
      timeline.check_search(fmt::format("\"{}\"", fmt::join(phrase, " ")),
                            [&](const Edition& edition) { return edition.matches(phrase); });
    }
    timeline.check_search("oak el* -yew", [](const Edition& edition) {
      return edition.matches({"yew"}) > 0 ? 0 : edition.matches({"oak"}) + edition.matches({"elm"});
    });
  }
}

TEST_CASE("the history of a search knows words and elements that are gone") {
  TestIndex index("language = 'english'");
  index.add("d", "<r><fee>ten crowns</fee><year>1999</year></r>");
  index.add("d", "<r><p>free</p></r>");
  for (const char* query : {"crown", "crow*", "crawns~1", "fee:ten", "year:[1990 TO 2000]"}) {
    INFO(query);
    CHECK(rows_as_text(index.latest(), Question("log").set("search", query), "commit,after") ==
          "1 1 \n2 0 \n");
  }
}

}  // namespace
}  // namespace xylem::test
