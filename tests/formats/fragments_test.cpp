#include "formats/fragments/fragments.h"

#include <libxml/c14n.h>
#include <libxml/parser.h>

#include <catch2/catch.hpp>
#include <numeric>
#include <random>
#include <sstream>

#include "tests/formats/refusal.h"
#include "tests/support/scratch.h"

namespace xylem::formats {
namespace {

using Catch::Contains;
using Kind = ContentItem::Kind;

std::string assembled(const std::string& lines, const std::optional<std::string>& root = std::nullopt) {
  std::istringstream in(lines);
  std::string out;
  assemble(in, "f.jsonl", root, [&](std::string_view bytes) { out += bytes; });
  return out;
}

std::string canonical(xmlDoc* document) {
  REQUIRE(document != nullptr);
  xmlChar* bytes = nullptr;
  REQUIRE(xmlC14NDocDumpMemory(document, nullptr, XML_C14N_1_0, nullptr, 1, &bytes) > 0);
  std::string text = reinterpret_cast<const char*>(bytes);
  xmlFree(bytes);
  xmlFreeDoc(document);
  return text;
}

/// Makes one random document twice: as lines, and as a tree of libxml2.
struct Twins {
  std::mt19937_64& random;
  std::vector<std::string> lines;

  static const xmlChar* xml(const std::string& text) {
    return reinterpret_cast<const xmlChar*>(text.c_str());
  }

  std::string text() {
    const char* pieces[] = {"a",  " ",  "<",  "&amp;", "]]",     ">", "\"", "'",
                            "\t", "\n", "\r", "\\",    "\u0085", "£", "𝒳"};
    std::string joined;
    for (size_t n = random() % 5; n > 0; --n) joined += pieces[random() % std::size(pieces)];
    return joined;
  }

  xmlNode* element(const std::string& label) {
    ElementRecord record{label, random() % 2 == 0 ? "p" : "절", {{"t", text()}}};
    xmlNode* node = xmlNewNode(nullptr, xml(record.name));
    xmlNewProp(node, xml("t"), xml(record.attributes[0].second));
    for (size_t n = label.size() < 8 ? random() % 7 : 0; n > 0; --n) {
      const auto kind = static_cast<Kind>(random() % 4);
      const std::string value = kind == Kind::child  ? (label == "/" ? "/" : label + '/') + std::to_string(n)
                                : kind == Kind::text ? text()
                                                     : "a-b";
      record.content.push_back({kind, value, "<d>&"});
      xmlAddChild(node, kind == Kind::child     ? element(value)
                        : kind == Kind::text    ? xmlNewText(xml(value))
                        : kind == Kind::comment ? xmlNewComment(xml(value))
                                                : xmlNewPI(xml(value), xml("<d>&")));
    }
    lines.push_back(to_json_line(record));
    return node;
  }
};

TEST_CASE("shuffled fragments give the same canonical XML") {
  std::mt19937_64 random(test::seed());
  for (int round = 0; round < 200; ++round) {
    Twins twins{random};
    xmlDoc* original = xmlNewDoc(nullptr);
    xmlDocSetRootElement(original, twins.element("/"));
    std::shuffle(twins.lines.begin(), twins.lines.end(), random);
    const std::string text =
        assembled(std::accumulate(twins.lines.begin(), twins.lines.end(), std::string()));
    REQUIRE(canonical(xmlReadMemory(text.data(), static_cast<int>(text.size()), "", nullptr, 0)) ==
            canonical(original));
  }
}

TEST_CASE("a subtree is rebuilt alone, with the namespaces that it inherits") {
  const std::string root = to_json_line({"/",
                                         "r",
                                         {{"xmlns", "urn:d"}, {"xmlns:m", "urn:m"}},
                                         {},
                                         {{Kind::child, "/1.5"}},
                                         {{Kind::instruction, "style"}},
                                         {{Kind::comment, "end"}}});
  const std::string child = to_json_line({"/1.5", "m:a", {{"xmlns", ""}}, {{"", "urn:d"}, {"m", "urn:m"}}});
  CHECK(assembled("\xef\xbb\xbf" + child + "\r\n" + root) ==
        "<?style?>\n<r xmlns=\"urn:d\" xmlns:m=\"urn:m\"><m:a xmlns=\"\"/></r>\n<!--end-->\n");
  CHECK(assembled(child) == "<m:a xmlns:m=\"urn:m\" xmlns=\"\"/>\n");
  CHECK(assembled(root + child, "/1.5") == assembled(child));
  CHECK_THAT(test::refusal([&] { assembled(root, "/7"); }), Contains("/7"));
}

TEST_CASE("a deep document is assembled") {
  constexpr size_t kDepth = 2000;
  std::string lines;
  std::string label = "/1";
  for (size_t level = 0; level < kDepth; ++level, label += "/1") {
    lines += to_json_line({label, "a", {}, {}, {{Kind::child, label + "/1"}}});
  }
  CHECK(assembled(lines + to_json_line({label, "z"})).find("<z/>") == kDepth * 3);
}

TEST_CASE("fragments that make no document are refused by line and label") {
  const std::pair<std::string, std::string> cases[] = {
      {R"({"label":"/","name":"again"})", "/ is already on line 1"},
      {R"({"label":"/2/1","name":"a"})", "parent /2 of /2/1 is missing"},
      {R"({"label":"/1","name":"a","content":[{"child":"/1/1"}]})", "child /1/1 of /1 is missing"},
      {R"({"label":"/1","name":"a","content":[{"child":"/"}]})", "/ cannot be a child of /1"},
      {R"({"label":"/2","name":"a"})"
       "\n"
       R"({"label":"/1","name":"a"})",
       "/2 has no place"},
      {R"({"label":"/1","name":"a><b"})", "in /1, \"a><b\" is not an XML name"},
      {R"({"label":"/1","name":"a","attributes":[["k","1"],["k","2"]]})", "twice"},
      {R"({"label":"/1","name":"a","content":[{"comment":"--><b/>"}]})", "in /1, a comment"},
      {R"({"label":"/1","name":"a","content":[{"instruction":"p","data":"?>"}]})", "in /1, an instruction"},
      {R"({"label":"/1","name":"a","content":["\u001b"]})", "does not allow"},
      {R"({"label":"/1","name":"a","content":[[7]]})", "an item"},
      {R"({"label":"/1","na)", "JSON"},
  };
  for (const auto& wrong : cases) {
    const std::string lines = to_json_line({"/", "r", {}, {}, {{Kind::child, "/1"}}}) + wrong.first;
    CHECK_THAT(test::refusal([&] { assembled(lines); }), Contains("f.jsonl:2:") && Contains(wrong.second));
  }
}

}  // namespace
}  // namespace xylem::formats
