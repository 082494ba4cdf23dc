// Random expressions: planned against plain evaluation, and both against libxml2.
#include <libxml/parser.h>
#include <libxml/xpath.h>
#include <libxml/xpathInternals.h>

#include <catch2/catch.hpp>

#include "reader/api/access.h"
#include "reader/xpath/streaming/collection.h"
#include "reader/xpath/syntax/parser.h"
#include "tests/pipeline/source/oracle.h"
#include "tests/reader/xpath/answers.h"
#include "tests/reader/xpath/sequence_generator.h"
#include "tests/support/test_index.h"

namespace xylem::test {
namespace {

using reader::xpath::Mode;
using reader::xpath::Tuning;

const QueryOptions kStrict{.namespaces = {{"p", "urn:p"}}, .strict_namespaces = true};
constexpr Tuning kPlain{.mode = Mode::plain};
constexpr Tuning kInShreds{.task_tokens = 7, .alone_for = {}};

const xmlChar* to_libxml(const char* text) { return reinterpret_cast<const xmlChar*>(text); }

class Libxml2 {
 public:
  explicit Libxml2(const std::string& xml)
      : document_(xmlReadMemory(xml.data(), static_cast<int>(xml.size()), "", nullptr,
                                XML_PARSE_NOENT | XML_PARSE_NOCDATA | XML_PARSE_DTDATTR | XML_PARSE_NONET),
                  xmlFreeDoc),
        dtd_(document_->intSubset, xmlFreeDtd) {
    // Its preceding axis would look into the declarations.
    xmlUnlinkNode(reinterpret_cast<xmlNode*>(dtd_.get()));
  }

  Answer answer(const std::string& xpath) const {
    const std::unique_ptr<xmlXPathContext, void (*)(xmlXPathContext*)> context(
        xmlXPathNewContext(document_.get()), xmlXPathFreeContext);
    xmlXPathRegisterNs(context.get(), to_libxml("p"), to_libxml("urn:p"));
    const std::unique_ptr<xmlXPathObject, void (*)(xmlXPathObject*)> value(
        xmlXPathEval(to_libxml(xpath.c_str()), context.get()), xmlXPathFreeObject);
    REQUIRE(value);
    if (value->type == XPATH_BOOLEAN) return {value->boolval != 0 ? "true" : "false"};
    if (value->type == XPATH_NUMBER) return {indexfmt::format_number(value->floatval)};
    if (value->type == XPATH_STRING) return {from_libxml(value->stringval)};
    Answer paths;
    for (int i = 0; i < xmlXPathNodeSetGetLength(value->nodesetval); ++i)
      paths.push_back(path_of(*value->nodesetval->nodeTab[i]));
    return paths;
  }

 private:
  static std::string step_of(const xmlNode& node) {
    if (node.type == XML_ELEMENT_NODE) return qualified_name(node);
    if (node.type == XML_COMMENT_NODE) return "comment()";
    return node.type == XML_PI_NODE ? "processing-instruction()" : "text()";
  }

  static std::string path_of(const xmlNode& node) {
    if (node.type == XML_DOCUMENT_NODE) return "/";
    const std::string above = node.parent->type == XML_DOCUMENT_NODE ? "" : path_of(*node.parent);
    if (node.type == XML_ATTRIBUTE_NODE) return above + "/@" + qualified_name(node);
    int ordinal = 1;
    for (const xmlNode* before = node.prev; before != nullptr; before = before->prev)
      ordinal += step_of(*before) == step_of(node);
    return above + "/" + step_of(node) + "[" + std::to_string(ordinal) + "]";
  }

  std::unique_ptr<xmlDoc, void (*)(xmlDoc*)> document_;
  std::unique_ptr<xmlDtd, void (*)(xmlDtd*)> dtd_;
};

/// As `answer`, and with the numbers of the documents if `numbered`.
Answer tuned(const Snapshot& snapshot, const std::string& xpath, const QueryOptions& options,
             const Tuning& tuning, bool numbered) {
  const auto corpora = reader::Access::corpora(snapshot);
  using reader::xpath::Purpose;
  const Purpose purpose = tuning.mode == Mode::plain ? Purpose::reference : Purpose::run_once;
  reader::xpath::Collection collection(reader::xpath::parse(xpath, options, std::nullopt, purpose), corpora,
                                       reader::document_sets(corpora, options), tuning);
  const reader::xpath::Expr& root = collection.query().root;
  Answer rows;
  std::string buffer;
  for (auto all = collection.evaluator(0).results(root, {}); const reader::xpath::Item* item = all.next();) {
    if (item->is_node()) {
      const std::string number =
          std::to_string(item->corpus) + ':' + std::to_string(indexfmt::raw(item->view->id()));
      rows.push_back((numbered ? number : "") + reader::Locator(*item->view).path(item->node));
    } else {
      rows.emplace_back(string_of(*item, buffer));
    }
  }
  REQUIRE(collection.evaluator(0).count(root, {}) == rows.size());
  return rows;
}

/// Gives the number of expressions that selected something.
int compare_all_three(const Snapshot& snapshot, const std::string& name, XPathGenerator& random,
                      int expressions) {
  const std::string xml = snapshot.document(name).node().bytes();
  const Libxml2 oracle(xml);
  QueryOptions options = kStrict;
  options.documents = {name};
  int selecting = 0;
  for (int i = 0; i < expressions; ++i) {
    const std::string xpath = random.expression();
    CAPTURE(seed(), xml, xpath);
    const Answer expected = oracle.answer(xpath);
    REQUIRE(tuned(snapshot, xpath, options, kPlain, false) == expected);
    REQUIRE(answer(snapshot, xpath, options) == expected);
    selecting += expected.empty() ? 0 : 1;
  }
  return selecting;
}

void compare_with_plain(const Snapshot& snapshot, XPathGenerator& random, int expressions) {
  int selecting = 0;
  for (int i = 0; i < expressions; ++i) {
    const std::string xpath = random.expression();
    const QueryOptions options = i % 2 == 0 ? kStrict : QueryOptions{};
    CAPTURE(seed(), xpath, i);
    const Answer expected = tuned(snapshot, xpath, options, kPlain, true);
    REQUIRE(tuned(snapshot, xpath, options, {}, true) == expected);
    REQUIRE(tuned(snapshot, xpath, options, kInShreds, true) == expected);
    selecting += expected.empty() ? 0 : 1;
  }
  CHECK(selecting > expressions / 10);
}

TEST_CASE("random expressions agree with libxml2") {
  XPathGenerator random(seed());
  TestIndex index;
  for (const std::string segment : {"0", "1", "2"}) {
    index.add({{segment + "s", random.document(12)}, {segment + "m", random.document(80)}});
  }
  const Snapshot snapshot = index.latest();
  int selecting = 0;
  for (const char* name : {"0s", "0m", "1s", "1m", "2m"})
    selecting += compare_all_three(snapshot, name, random, 400);
  CHECK(selecting > 700);
  compare_with_plain(snapshot, random, 500);
}

TEST_CASE("loops and joins give the same when they are hoisted, probed and hashed") {
  XPathGenerator random(seed() + 3);
  TestIndex index, other;
  index.add({{"one", random.document(30)}, {"two", random.document(15)}});
  other.add("three", random.document(15));
  const Snapshot snapshot = index.latest().with(other.latest());
  int selecting = 0;
  for (int i = 0; i < 1000; ++i) {
    const std::string xpath = SequenceGenerator(random).expression();
    CAPTURE(seed(), xpath, i);
    const Answer expected = tuned(snapshot, xpath, {}, kPlain, true);
    REQUIRE(tuned(snapshot, xpath, {}, i % 4 == 0 ? kInShreds : Tuning{}, true) == expected);
    selecting += expected.empty() ? 0 : 1;
  }
  CHECK(selecting > 400);
}

TEST_CASE("text settings change no answer") {
  XPathGenerator random(seed() + 1);
  TestIndex index("inline = ['b']\nskip = ['d']\nexact = ['c']\ntext_attributes = ['a/@x']\n");
  index.add({{"one", random.document(100)}, {"two", random.document(100)}});
  compare_with_plain(index.latest(), random, 500);
}

TEST_CASE("jumps through lists agree with walking") {
  std::string xml = "<r>";
  for (int i = 0; i < 30000; ++i)
    xml += i % 997 == 500 ? "<z><k/></z>" : (i % 1409 == 7 ? "<a><z/></a>" : "<a/>t");
  TestIndex index;
  index.add("wide", xml + "</r>");
  const Snapshot snapshot = index.latest();
  for (const std::string xpath : {"/r/z[k][3]",
                                  "/r/z[last() - 20]",
                                  "/r/a[20000]",
                                  "/r/*[29999]/self::a",
                                  "/r/a[40000]",
                                  "//z/following-sibling::z[2]",
                                  "//z/preceding-sibling::z[2]",
                                  "//z/preceding-sibling::z[last()]",
                                  "//z/following-sibling::z[last()]",
                                  "//z/following-sibling::a[300]",
                                  "//z/preceding-sibling::a[300]",
                                  "/r[count(a) > 9]/descendant::z[7]",
                                  "//k/following::z[1]",
                                  "//z[count(preceding-sibling::a) > count(following-sibling::*)]",
                                  "count(//a/following-sibling::*)",
                                  "count(//*/preceding::a)",
                                  "//z/count(preceding::a)",
                                  "//z/count(following::*)",
                                  "//z/count(ancestor::r//k)",
                                  "//z/../count(.//a)",
                                  "count(//node())",
                                  "count(//text()/preceding-sibling::z)",
                                  "(//*)[last()]"}) {
    CAPTURE(xpath);
    CHECK(answer(snapshot, xpath) == tuned(snapshot, xpath, {}, kPlain, false));
  }
}

TEST_CASE("every commit of an edited document agrees with libxml2") {
  using enum Edit::Verb;
  XPathGenerator random(seed() + 2);
  TestIndex index;
  index.add(
      {{"before", random.document(20)}, {"edited", random.document(60)}, {"after", random.document(20)}});
  for (int i = 0; i < 30; ++i) {
    const Edit::Verb verb = std::array{insert_before, insert_after, prepend,       append, replace,
                                       remove,        set_text,     set_attribute, rename}[random.below(9)];
    const Answer targets = answer(index.latest(), "/r/*//*", {.documents = {"edited"}});
    Edit edit{verb, "(/r/*//*)[" + std::to_string(1 + random.below(targets.size())) + "]", random.fragment()};
    if (verb == set_text || verb == set_attribute) edit.value = random.value();
    if (verb == set_attribute) edit.name = "x";
    if (verb == rename) edit.value = "c";
    index.edit("edited", edit);
  }
  for (const uint64_t commit : {1, 4, 15, 31}) {
    CAPTURE(commit);
    CHECK(compare_all_three(index.at(commit), "edited", random, 200) > 20);
    compare_with_plain(index.at(commit), random, 100);
  }
}

}  // namespace
}  // namespace xylem::test
