// Labels across whole new revisions. Each generated element carries its identity, so a wrong match shows.
#include <fmt/core.h>

#include <catch2/catch.hpp>
#include <map>
#include <random>

#include "tests/support/test_index.h"

namespace xylem::test {
namespace {

using LabelMap = std::map<std::string, std::string>;

/// From each label that `xpath` selects to the first word of its text.
LabelMap first_words(const TestIndex& index, const std::string& xpath) {
  LabelMap words;
  for (const Item& item : index.latest().query(xpath)) {
    const Node& node = std::get<Node>(item);
    const std::string text = node.text();
    words[node.label()] = text.substr(0, text.find(' '));
  }
  return words;
}

LabelMap revised(const std::string& before, const std::string& after) {
  TestIndex index;
  index.add("d", "<r>" + before + "</r>");
  index.add("d", "<r>" + after + "</r>");
  return first_words(index, "/r/*");
}

/// Sections of paragraphs, which come, go, move and change. An element's first word is its identity.
class RandomRevisions {
 public:
  RandomRevisions(uint64_t seed, bool has_keys) : random_(seed), has_keys_(has_keys) {
    for (int i = 0; i < 5; ++i) sections_.push_back(fresh(i == 0 ? 150 : 6));
  }

  void change() {
    ++revision_;
    disturbed_ = false;
    shuffle(sections_, 1, 4);
    for (Element& section : sections_) {
      shuffle(section.children, section.children.size() > 50 ? 90 : 3, 0);
      for (Element& paragraph : section.children) {
        if (below(3) == 0) paragraph.words[below(paragraph.words.size())] = word();
      }
    }
  }

  /// Whether the last change moved an element, which may cost it or its neighbours their labels.
  bool has_moved() const { return disturbed_; }

  std::string xml() const { return "<r>" + xml_of(sections_, "s") + "</r>"; }

 private:
  struct Element {
    uint64_t identity;
    std::vector<std::string> words;
    std::vector<Element> children;
  };

  size_t below(size_t end) { return random_() % end; }
  std::string word() { return fmt::format("w{}", below(below(300) + 1)); }

  Element fresh(size_t children) {
    Element element{next_identity_++, {}, {}};
    while (element.words.size() < 20) element.words.push_back(word());
    while (element.children.size() < children) element.children.push_back(fresh(0));
    return element;
  }

  /// Deletes a stretch, and inserts another, often at the same place.
  void shuffle(std::vector<Element>& list, size_t most, size_t children) {
    const auto place = [&] { return static_cast<std::ptrdiff_t>(below(list.size() + 1)); };
    std::ptrdiff_t at = place();
    const auto count = static_cast<std::ptrdiff_t>(below(most + 1));
    list.erase(list.begin() + at, list.begin() + std::min(at + count, std::ssize(list)));
    if (below(2) == 0) at = place();
    for (size_t added = below(most + 1); added > 0; --added) list.insert(list.begin() + at, fresh(children));
    if (revision_ % 3 != 0 || list.empty()) return;
    std::swap(list[below(list.size())], list[below(list.size())]);
    disturbed_ = true;
  }

  std::string xml_of(const std::vector<Element>& list, std::string_view name) const {
    std::string xml;
    for (size_t i = 0; i < list.size(); ++i) {
      const Element& element = list[i];
      // Without keys, the elements are numbered anew in each revision.
      xml += fmt::format("<{} rev='{}' {}='{}'>e{}", name, revision_, has_keys_ ? "key" : "n",
                         has_keys_ ? element.identity : i, element.identity);
      for (const std::string& one : element.words) xml += ' ' + one;
      xml += fmt::format(" {}</{}>", xml_of(element.children, "p"), name);
    }
    return xml;
  }

  std::mt19937_64 random_;
  bool has_keys_;
  std::vector<Element> sections_;
  uint64_t next_identity_ = 0;
  uint64_t revision_ = 0;
  bool disturbed_ = false;
};

TEST_CASE("no label ever names another element, and what stays keeps its label") {
  for (uint64_t round = 0; round < 4; ++round) {
    RandomRevisions document(100 * seed() + round, round % 2 == 0);
    TestIndex index;
    LabelMap ever;
    LabelMap last_label;
    for (int revision = 0; revision < 8; ++revision, document.change()) {
      INFO("round " << round << ", revision " << revision);
      index.add("d", document.xml());
      for (const auto& [label, identity] : first_words(index, "/r//*")) {
        REQUIRE(ever.emplace(label, identity).first->second == identity);
        std::string& last = last_label.emplace(identity, label).first->second;
        if (!document.has_moved()) REQUIRE(last == label);
        last = label;
      }
    }
  }
}

TEST_CASE("labels hold when many siblings come before many that all changed") {
  const auto paragraphs = [](int first, int end, int revision) {
    std::string xml;
    for (int i = first; i < end; ++i)
      xml += fmt::format("<p rev='{}'>e{} of the same words</p>", revision, i);
    return xml;
  };
  const LabelMap words = revised(paragraphs(1, 1001, 1), paragraphs(2000, 2300, 2) + paragraphs(1, 1001, 2));
  for (int i = 1; i <= 1000; ++i) REQUIRE(words.at(fmt::format("/{}", i)) == fmt::format("e{}", i));
}

TEST_CASE("an element without marks is known by its name, its id or its place") {
  CHECK(revised("<t>old and long title here</t><p/>", "<t>new</t><p/>").at("/1") == "new");
  CHECK(revised("<c>0</c><c>0</c><c>1</c><c>0</c><c>0</c>", "<c>1</c><c>0</c><c>1</c><c>0</c><c>2</c>") ==
        LabelMap{{"/1", "1"}, {"/2", "0"}, {"/3", "1"}, {"/4", "0"}, {"/5", "2"}});
  CHECK(revised("<v id='a'>1</v><v id='b'>2</v>", "<v id='a'>2</v><v id='b'>3</v>") ==
        LabelMap{{"/1", "2"}, {"/2", "3"}});
  CHECK(revised("<v id='a'>1</v>", "<v id='b'>1</v>") == LabelMap{{"/2", "1"}});
  CHECK(revised("<p>a</p><p>one two three four five</p>", "<p>a</p><p>six seven eight nine ten</p>") ==
        LabelMap{{"/1", "a"}, {"/3", "six"}});
}

TEST_CASE("an attachment stays on its element when a merge joins two records of one key") {
  const std::string toml = "record = ['r']\nkey = 'id'";
  TestIndex first(toml);
  TestIndex second(toml);
  first.add("a", "<s><r><id>1</id><a>x</a><fig>F</fig></r></s>");
  first.writer().attach("1", "/3", "old.png", "old");
  first.writer().commit();
  second.add("b", "<s><r><id>1</id><fig>F</fig><b/></r></s>");
  second.writer().attach("1", "/2", "new.png", "new");
  second.writer().commit();
  second.edit("1", {Edit::Verb::prepend, "/", "<c/>"});
  merge(first.scratch() / "merged", {first.path(), second.path()}, TestIndex::options());
  const Document merged = Index::open(first.scratch() / "merged").latest().document("1");
  CHECK(merged.element("/3").text() == "F");
  REQUIRE(merged.attachments().size() == 2);
  for (const auto& attachment : merged.attachments()) CHECK(attachment.label == "/3");
  CHECK(merged.attachment("old.png") == "old");
  CHECK(merged.attachment("new.png") == "new");
}

}  // namespace
}  // namespace xylem::test
