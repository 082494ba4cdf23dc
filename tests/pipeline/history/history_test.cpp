// Random edits, revisions, removals and compactions against a tree in memory. Every commit must have the
// tree's bytes and labels, and answer as an index built afresh from those bytes, also after the index is
// written again.
#include <catch2/catch.hpp>
#include <list>
#include <map>
#include <random>
#include <set>

#include "reader/api/access.h"
#include "reader/inspect/verify.h"
#include "tests/pipeline/history/answers.h"
#include "tests/support/test_index.h"

namespace xylem::test {
namespace {

/// An element, or with no name a piece of text or a comment.
struct Tree {
  std::string name;
  std::string text;
  std::map<std::string, std::string> attributes;
  std::list<Tree> children;
  std::string label;  // empty until the index has given one

  std::string xml() const {
    if (name.empty()) return text;
    std::string all = '<' + name;
    for (const auto& [key, value] : attributes) all += fmt::format(" {}=\"{}\"", key, value);
    all += '>';
    for (const Tree& child : children) all += child.xml();
    return all + "</" + name + '>';
  }

  /// (parent, element), in document order.
  void list(Tree* parent, std::vector<std::pair<Tree*, Tree*>>& out) {
    if (name.empty()) return;
    out.emplace_back(parent, this);
    for (Tree& child : children) child.list(this, out);
  }
};

class History {
 public:
  History(std::string toml, const std::string& policy, uint64_t seed)
      : toml_(std::move(toml)), index_(toml_, policy), random_(seed) {
    for (const char* name : {"a", "b"}) trees_[name] = element(3);
    index_.add(documents());
    check_commit(true);
  }

  void step() {
    const std::string name = pick({"a", "a", "b"});
    const uint64_t choice = random_() % 20;
    if (removed_.erase(name) > 0 || choice < 5) return revise(name);
    if (choice == 5) {
      index_.writer().remove(name);
      removed_.insert(name);
      for (const auto& [parent, tree] : elements(name)) tree->label.clear();
    } else {
      // Now and then, several changes share a commit.
      for (int edits = choice < 9 ? 3 : 1; edits > 0; --edits)
        index_.writer().edit(name, change(name, false));
    }
    index_.writer().commit();
    check_commit(true);
    if (random_() % 8 == 0) index_.writer().compact();
  }

  void check_past(const Index& index, uint64_t first) {
    for (uint64_t commit = first; commit <= answers_.size(); ++commit) {
      INFO("commit " << commit);
      REQUIRE(answers_of(index.at(commit)) == answers_[commit - 1]);
      for (const auto& [name, labels] : labels_[commit - 1])
        REQUIRE(labels_in(index.at(commit), name) == labels);
    }
    REQUIRE(reader::verify(reader::Access::store(index.latest()), answers_.size()).problems == 0);
  }

  /// The patch between any two versions must lead from one to the other.
  void check_patches() {
    const Snapshot snapshot = index_.latest();
    const uint64_t versions = snapshot.versions("a").size();
    for (int round = 0; round < 4; ++round) {
      const uint64_t from = 1 + random_() % versions;
      const uint64_t to = 1 + random_() % versions;
      TestIndex copy;
      copy.add("a", snapshot.document("a", from).node().bytes());
      copy.writer().patch("a", snapshot.patch("a", from, to));
      copy.writer().commit();
      REQUIRE(copy.latest().document("a").node().bytes() == snapshot.document("a", to).node().bytes());
    }
  }

  TestIndex& index() { return index_; }

 private:
  std::string pick(std::initializer_list<const char*> options) {
    return options.begin()[random_() % options.size()];
  }

  std::string words() {
    std::string text;
    for (uint64_t i = 1 + random_() % 3; i > 0; --i)
      text += pick({"oak", "elm", "fir", "firs", "7", "&amp;"}) + pick({" ", " ", ""});
    return text;
  }

  Tree node(int depth) {
    const uint64_t choice = random_() % 10;
    return choice < 5 ? element(depth) : Tree{"", choice == 5 ? "<!--note-->" : words()};
  }

  Tree element(int depth) {
    Tree tree{pick({"s", "s", "p", "p", "i", "i", "x", "n"})};
    if (random_() % 3 == 0) tree.attributes["k"] = pick({"oak", "elm oak"});
    for (uint64_t i = depth > 0 ? random_() % 5 : 0; i > 0; --i) tree.children.push_back(node(depth - 1));
    if (depth == 0) tree.children.push_back({"", words()});
    return tree;
  }

  std::vector<std::pair<Tree*, Tree*>> elements(const std::string& name) {
    std::vector<std::pair<Tree*, Tree*>> all;
    trees_[name].list(nullptr, all);
    return all;
  }

  /// Changes the tree, and returns the same change as an edit. Targets are positions where labels are not
  /// known.
  Edit change(const std::string& name, bool keep_root) {
    const auto all = elements(name);
    const size_t place = random_() % all.size();
    Tree* parent = all[place].first;
    Tree* target = all[place].second;
    Edit edit{static_cast<Edit::Verb>(random_() % 9),
              target->label.empty() ? fmt::format("(//*)[{}]", place + 1) : target->label};
    const bool needs_parent = edit.verb <= Edit::Verb::insert_after || edit.verb == Edit::Verb::remove;
    if (parent == nullptr && (needs_parent || keep_root || random_() % 4 != 0))
      edit.verb = Edit::Verb::append;
    Tree added = edit.verb == Edit::Verb::replace ? element(2) : node(2);
    edit.value = added.xml();
    const auto at = [&] {
      return std::ranges::find_if(parent->children, [&](const Tree& child) { return &child == target; });
    };
    switch (edit.verb) {
      case Edit::Verb::insert_before: parent->children.insert(at(), added); break;
      case Edit::Verb::insert_after: parent->children.insert(std::next(at()), added); break;
      case Edit::Verb::prepend: target->children.push_front(added); break;
      case Edit::Verb::append: target->children.push_back(added); break;
      case Edit::Verb::remove: parent->children.erase(at()); break;
      case Edit::Verb::set_text: target->children = {{"", edit.value = pick({"elm", "7", "oak elm"})}}; break;
      case Edit::Verb::set_attribute:
        target->attributes[edit.name = "k"] = edit.value = pick({"oak", "fir"});
        break;
      case Edit::Verb::rename: target->name = edit.value = pick({"s", "i", "x", "n"}); break;
      case Edit::Verb::replace:
        added.label = target->label;
        *target = added;
        break;
    }
    return edit;
  }

  void revise(const std::string& name) {
    const std::string before = trees_[name].xml();
    for (uint64_t i = 1 + random_() % 3; i > 0 || trees_[name].xml() == before; i -= std::min<uint64_t>(i, 1))
      change(name, true);
    index_.add(name, trees_[name].xml());
    // Which of two like elements stayed is the index's choice, so labels are taken as it gives them.
    for (const auto& [parent, tree] : elements(name)) tree->label.clear();
    check_commit(false);
  }

  TestIndex::Documents documents() const {
    TestIndex::Documents all;
    for (const auto& [name, tree] : trees_) {
      if (!removed_.contains(name)) all.emplace_back(name, tree.xml());
    }
    return all;
  }

  void check_commit(bool labels_are_known) {
    const Snapshot snapshot = index_.latest();
    REQUIRE(snapshot.commit() == answers_.size() + 1);
    TestIndex fresh(toml_);
    fresh.add(documents());
    answers_.push_back(answers_of(fresh.latest()));
    REQUIRE(answers_of(snapshot) == answers_.back());

    const auto before = labels_.empty() ? Labels() : labels_.back();
    Labels& now = labels_.emplace_back();
    for (const auto& [name, xml] : documents()) {
      const std::vector<std::string>& labels = now[name] = labels_in(snapshot, name);
      const auto all = elements(name);
      REQUIRE(std::set(labels.begin(), labels.end()).size() == all.size());
      for (size_t i = 0; i < all.size(); ++i) {
        const bool was_there = before.contains(name) && std::ranges::count(before.at(name), labels[i]) > 0;
        const bool is_new = given_.insert(name + labels[i]).second;
        std::string& known = all[i].second->label;
        REQUIRE((known.empty() ? is_new || labels[i] == "/" || (was_there && !labels_are_known)
                               : known == labels[i]));
        REQUIRE(snapshot.document(name).element(known = labels[i]).bytes() == all[i].second->xml());
      }
    }
  }

  using Labels = std::map<std::string, std::vector<std::string>>;

  std::string toml_;
  TestIndex index_;
  std::mt19937_64 random_;
  std::map<std::string, Tree> trees_;
  std::set<std::string> removed_;
  std::set<std::string> given_;
  std::vector<std::string> answers_;  // by commit
  std::vector<Labels> labels_;
};

TEST_CASE("every commit of a random history has the bytes, labels and answers of a fresh index") {
  const std::string settings = R"(language = "english"
inline = ["i"]
skip = ["n"]
exact = ["x"]
text_attributes = ["@k"]
[weight]
p = 2)";
  uint64_t round = 0;
  for (const char* policy : {"full", "deltas", "checkpoints", "latest", "latest-checkpoints"}) {
    for (const std::string& toml : {std::string(), settings}) {
      INFO(policy << (toml.empty() ? "" : " with text settings"));
      History history(toml, policy, 100 * seed() + round++);
      for (int i = 0; i < 30; ++i) history.step();
      TestIndex& index = history.index();
      history.check_past(Index::open(index.path()), 1);
      history.check_patches();
      pack(index.path(), index.scratch() / "pack", "", TestIndex::options());
      history.check_past(Index::open(index.scratch() / "pack"), 1);
      index.writer().compact(20);
      for (int i = 0; i < 4; ++i) history.step();
      history.check_past(Index::open(index.path()), 20);
    }
  }
}

}  // namespace
}  // namespace xylem::test
