#include "tests/support/answers.h"

#include <fmt/core.h>

#include <algorithm>
#include <random>

#include "reader/api/access.h"
#include "reader/inspect/verify.h"
#include "tests/support/rows.h"

namespace xylem::test {
namespace {

class Interview {
 public:
  explicit Interview(Snapshot snapshot) : snapshot_(std::move(snapshot)) {}

  Answers run() {
    ask("log", [&](std::string& out) {
      for (const CommitInfo& commit : snapshot_.log()) {
        out += fmt::format("{} '{}' {}\n", commit.number, commit.message, commit.documents);
        for (const std::string& tag : commit.tags) out += tag + '\n';
      }
    });
    ask("paths", [&](std::string& out) {
      snapshot_.for_each_path([&](const PathInfo& path) {
        out += fmt::format("{} {} {}\n", path.path, path.count, path.type);
        return true;
      });
    });
    for (const char* xpath :
         {"//*[@*]/text()", "//*[@n > 1]/..", "//*[. = 'two']/preceding-sibling::node()[1]",
          "//*[. contains text 'the tide']", "//comment() | /*/*[last()]/@*"}) {
      ask(xpath, [&](std::string& out) { query(xpath, out); });
    }
    for (const char* in : {"", "//*"})
      ask(fmt::format("search in {}", in), [&](std::string& out) { search(in, out); });
    for (const indexfmt::Column& column : reader::Access::store(snapshot_)->settings().columns)
      ask("column " + column.name, [&](std::string& out) { values(column.name, out); });
    std::vector<std::string> names;
    ask("names", [&](std::string& out) {
      snapshot_.for_each_document([&](std::string_view name) {
        out += names.emplace_back(name) + '\n';
        return true;
      });
    });
    for (const std::string& name : names)
      ask("document " + name, [&](std::string& out) { history(name, out); });
    return answers_;
  }

 private:
  template <class Question>
  void ask(const std::string& title, Question question) {
    try {
      std::string answer;
      question(answer);
      answers_.given[title] = answer;
    } catch (const Error& error) {
      answers_.refused[title] = error.what();
    }
  }

  void query(std::string_view xpath, std::string& out) const {
    for (const Item& item : snapshot_.query(xpath)) {
      const Node& node = std::get<Node>(item);
      out +=
          fmt::format("{} {} {} {}\n", node.document(), node.label(), node.path(), node.text().substr(0, 40));
    }
  }

  void search(const std::string& in, std::string& out) const {
    SearchOptions options;
    options.in = in;
    for (const Hit& hit : snapshot_.search("tide two \"the tide\" ha*", options)) {
      out += fmt::format("{} {} {:.6f} {}\n", hit.node.document(), hit.node.label(), hit.score, hit.snippet);
    }
  }

  void values(const std::string& column, std::string& out) const {
    for (const std::string& option : {"fields=doc," + column, "facet=" + column}) {
      for (const std::string& line : test::ask(snapshot_, {"query", "/*", option})) out += line + '\n';
    }
  }

  void history(const std::string& name, std::string& out) const {
    uint64_t before = 0;
    for (const VersionInfo& version : snapshot_.versions(name)) {
      const Document document = snapshot_.document(name, version.number);
      out += fmt::format("{} {}\n{}\n{}\n", version.number, document.node().bytes(), document.root().xml(),
                         document.dtd());
      for (const Node& child : document.root().children()) out += child.label() + ' ';
      for (const AttachmentInfo& file : document.attachments())
        out += document.attachment(file.name, file.label);
      if (before != 0) out += snapshot_.patch(name, before, version.number);
      before = version.number;
    }
  }

  Snapshot snapshot_;
  Answers answers_;
};

}  // namespace

Answers ask_everything(const StorePointer& store, uint64_t commit) {
  return Interview(reader::Access::snapshot(store, commit)).run();
}

std::string problems_of(const StorePointer& store) {
  std::string problems;
  reader::verify(store, store->manifest().head,
                 {[&](const std::string& problem) { problems += problem + '\n'; }});
  return problems;
}

std::string noise(size_t size, uint64_t seed) {
  std::mt19937_64 random(seed);
  std::string bytes(size, '\0');
  std::ranges::generate(bytes, [&] { return static_cast<char>(random()); });
  return bytes;
}

}  // namespace xylem::test
