// Many changes at once must give what they give one by one.
#include <catch2/catch.hpp>
#include <random>
#include <ranges>

#include "tests/pipeline/history/answers.h"
#include "tests/support/test_index.h"

namespace xylem::test {
namespace {

std::string stored_bytes(const TestIndex& index, const std::string& name = "d") {
  return index.latest().document(name).node().bytes();
}

void require_same_documents(const TestIndex& at_once, const TestIndex& one_by_one) {
  REQUIRE(stored_bytes(at_once) == stored_bytes(one_by_one));
  REQUIRE(labels_in(at_once.latest(), "d") == labels_in(one_by_one.latest(), "d"));
  TestIndex fresh;
  fresh.add("d", stored_bytes(at_once));
  REQUIRE(answers_of(at_once.latest()) == answers_of(fresh.latest()));
}

class RandomPatch {
 public:
  struct Operation {
    std::string verb;
    std::string selector;
    std::string attributes;
    std::string content;

    /// In brackets a selector means the same, but is answered by the XPath engine.
    std::string xml(bool in_brackets) const {
      return fmt::format(R"(<{0} sel="{1}" {2}>{3}</{0}>)", verb,
                         in_brackets ? '(' + selector + ')' : selector, attributes, content);
    }
  };

  explicit RandomPatch(uint64_t seed) : random_(seed) {}

  std::string document() {
    std::string xml = "<r xmlns:n='urn:n'>";
    for (int i = 0; i < 40; ++i) xml += pick({"\n", "\n", "", "elm", "<!--c-->"}) + element();
    return xml + "</r>";
  }

  Operation operation() {
    const std::string place = element_selector();
    const std::string text = pick({place + "/text()[1]", fmt::format("r/text()[{}]", 1 + below(25))});
    switch (below(11)) {
      case 0: return {"remove", place, pick({"", "", "ws='before'", "ws='after'"})};
      case 1: return {"remove", pick({text, place + "/@k", "r/comment()[2]"})};
      case 2: return {"replace", place, "", element()};
      case 3: return {"replace", pick({text, place + "/@k", place + "/@m:a"}), "", key()};
      case 4: return {"add", place, pick({"type='@k'", "type='@m:a'", "type='@o:a'"}), key()};
      case 5: return {"add", pick({"r", place}), pick({"", "pos='prepend'"}), pick({element(), "oak"})};
      case 6: return {"add", "r/*[3]", "pos='after'", element() + element() + element()};
      default:
        return {"add", pick({place, text}), pick({"pos='before'", "pos='after'"}),
                pick({"", "7 "}) + element()};
    }
  }

 private:
  size_t below(size_t end) { return random_() % end; }
  std::string pick(const std::vector<std::string>& options) { return options[below(options.size())]; }
  std::string key() { return fmt::format("k{}", below(40)); }

  std::string element() {
    return pick({fmt::format("<p k='{}'>oak <i>{}</i></p>", key(), key()), fmt::format("<p>{}</p>", key()),
                 fmt::format("<s k='{}'/>", key()), fmt::format("<n:s><p k='{}'/></n:s>", key())});
  }

  std::string element_selector() {
    const std::string name = pick({"p", "p", "s", "*", "m:s", "n:s"});
    const std::string test = pick({"@k", "@k", "i", ".", "@m:a"}) + "='" + key() + "'";
    return pick({fmt::format("r/{}[{}]", name, 1 + below(15)), fmt::format("/*/*[{}]/*", 1 + below(40)),
                 fmt::format("r/{}[{}]", name, test), fmt::format("r/*[{}][2]", test),
                 fmt::format("//*[{}]", test)});
  }

  std::mt19937_64 random_;
};

TEST_CASE("each operation of a patch sees those before it, as if the document were stored in between") {
  const auto patch_of = [](const std::string& operations) {
    return "<diff xmlns:m='urn:n' xmlns:o='urn:o'>" + operations + "</diff>";
  };
  for (uint64_t round = 0; round < 3; ++round) {
    RandomPatch random(100 * seed() + round);
    TestIndex at_once;
    TestIndex one_by_one;
    at_once.add("d", random.document());
    one_by_one.add("d", stored_bytes(at_once));
    std::string operations;
    for (int applied = 0, refused = 0; applied < 100;) {
      const RandomPatch::Operation operation = random.operation();
      try {
        one_by_one.writer().patch("d", patch_of(operation.xml(true)));
        one_by_one.writer().commit();
        operations += operation.xml(false);
        ++applied;
      } catch (const Error&) {
        if (++refused % 8 != 0) continue;
        REQUIRE_THROWS_WITH(at_once.writer().patch("d", patch_of(operations + operation.xml(false))),
                            Catch::Contains(fmt::format("operation {} failed", applied + 1)));
      }
    }
    at_once.writer().patch("d", patch_of(operations));
    REQUIRE(at_once.writer().commit() == 2);
    require_same_documents(at_once, one_by_one);
  }
}

TEST_CASE("an edit of all targets gives what edits of each give") {
  using Verb = Edit::Verb;
  const std::string xml = RandomPatch(seed()).document();
  for (const Verb verb : {Verb::insert_before, Verb::insert_after, Verb::prepend, Verb::append, Verb::replace,
                          Verb::remove, Verb::set_text, Verb::set_attribute, Verb::rename}) {
    Edit edit{verb, "//p | //i | //n:s", verb < Verb::remove ? "elm<s/>oak" : "elm", "k", true};
    TestIndex at_once;
    TestIndex one_by_one;
    at_once.add("d", xml);
    one_by_one.add("d", xml);
    std::vector<std::string> targets;
    for (const Item& item : at_once.latest().query(edit.target))
      targets.push_back(std::get<Node>(item).label());
    at_once.edit("d", edit);
    for (const std::string& label : std::views::reverse(targets)) {
      edit.target = label;
      one_by_one.edit("d", edit);
    }
    require_same_documents(at_once, one_by_one);
  }
}

TEST_CASE("a delta holds only what is left of many operations") {
  TestIndex index;
  index.add("d", "<r><p>oak</p><s>elm</s></r>");
  std::string patch = "<diff><add sel='r' type='namespace::n'>urn:n</add>";
  for (int i = 0; i < 200; ++i) patch += fmt::format("<replace sel='r/p/text()'>{}</replace>", i);
  index.writer().patch("d", patch + "</diff>");
  index.writer().commit();
  CHECK(index.latest().versions("d").back().bytes_added ==
        std::string("<r xmlns:n=\"urn:n\">199</p>").size());
}

TEST_CASE("an edit of many documents is one commit, or none") {
  TestIndex index;
  index.add({{"a/1", "<r><p/><p/></r>"}, {"a/2", "<r/>"}, {"a/3", "<p/>"}, {"b", "<r><p/></r>"}});
  CHECK_THROWS_WITH(index.writer().edit_matching("a/*", {Edit::Verb::remove, "//p", "", "", true}),
                    Catch::StartsWith("target 3 of 3 failed") && Catch::Contains("a/3: the root"));
  CHECK_THROWS_WITH(index.writer().edit_matching("a/*", {Edit::Verb::remove, "//p"}),
                    Catch::Contains("3 nodes"));
  CHECK(!index.writer().commit());
  const auto edited = index.writer().edit_matching("a/*", {Edit::Verb::set_text, "//p", "oak", "", true});
  CHECK(index.writer().commit() == 2);
  REQUIRE(edited.size() == 2);
  CHECK(edited[0].labels == std::vector<std::string>{"/1", "/2"});
  CHECK(stored_bytes(index, "a/3") == "<p>oak</p>");
  CHECK(index.latest().log().back().changed == 2);
}

}  // namespace
}  // namespace xylem::test
