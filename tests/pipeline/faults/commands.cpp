#include "tests/pipeline/faults/commands.h"

#include <fmt/core.h>

#include <fstream>

#include "pipeline/salvage/salvage.h"
#include "tests/support/answers.h"

namespace xylem::test {
namespace {

using Kind = WritingCommand::Kind;
using Run = std::function<void(const Site&)>;

Run adding(const std::string& folder, uint64_t commit_every = 0) {
  return [=](const Site& site) {
    InputOptions options;
    options.commit_every = commit_every;
    Writer writer = Writer::create_or_open(
        site.root / "index", {.toml = "[column]\ntide = 'q'", .policy = "latest"}, site.options);
    writer.add_files({site.inputs / folder}, options);
    writer.commit();
  };
}

Run changing(const std::function<void(Writer&)>& change) {
  return [=](const Site& site) {
    Writer writer = Writer::open(site.root / "index", site.options);
    change(writer);
    writer.commit();
  };
}

void write_input(const Site& site, const std::string& folder, char name) {
  std::filesystem::create_directories(site.inputs / folder);
  std::ofstream(site.inputs / folder / fmt::format("{}.xml", name))
      << fmt::format("<r><p n='1'>the tide of {}</p><p n='2'>two</p><q>{}</q></r>", name, folder);
}

}  // namespace

void prepare(const WritingCommand& command, const Site& site) {
  std::filesystem::create_directories(site.root);
  for (const char name : {'a', 'b', 'c'}) write_input(site, "first", name);
  for (const char name : {'c', 'd'}) write_input(site, "second", name);
  if (command.kind == Kind::creates || command.kind == Kind::creates_slowly) return;
  adding("first")(site);
  for (const char* text : {"ebb", "flood"}) {
    changing([&](Writer& writer) { writer.edit("a.xml", {Edit::Verb::set_text, "/3", text}); })(site);
  }
  Writer shard = Writer::create_or_open(site.inputs / "shard", {}, site.options);
  shard.add("z.xml", "<r>the tide</r>");
  shard.commit();
}

const std::vector<WritingCommand>& writing_commands() {
  static const std::vector<WritingCommand> commands = {
      {"first index", Kind::creates, adding("first")},
      {"index --commit-every", Kind::creates_slowly, adding("first", 1)},
      {"second index", Kind::changes, adding("second")},
      {"edit", Kind::changes, changing([](Writer& w) {
         w.edit("b.xml", {Edit::Verb::prepend, "/", "<new/>"});
       })},
      {"patch", Kind::changes,
       changing([](Writer& w) { w.patch("b.xml", "<diff><remove sel='r/q'/></diff>"); })},
      // Large enough for its segment to go to disk before the commit does.
      {"attach", Kind::changes,
       changing([](Writer& w) { w.attach("b.xml", "/1", "photo", noise(140'000, 1)); })},
      {"rm", Kind::changes, changing([](Writer& w) { w.remove("b.xml"); })},
      {"rm --purge", Kind::changes, changing([](Writer& w) { w.purge({"b.xml"}); })},
      {"tag", Kind::changes, [](const Site& s) { Writer::open(s.root / "index", s.options).tag("release"); }},
      {"columns", Kind::changes,
       [](const Site& s) {
         Writer::open(s.root / "index", s.options).change_columns({.drop = {"tide"}, .add = {"n:list=p/@n"}});
       }},
      {"compact", Kind::changes, changing([](Writer& w) { w.compact(); })},
      {"compact --drop-before", Kind::changes, changing([](Writer& w) { w.compact(2); })},
      {"rebuild", Kind::copies,
       [](const Site& s) { rebuild(s.root / "index", s.root / "out", {.language = "english"}, s.options); }},
      {"merge", Kind::copies,
       [](const Site& s) {
         merge(s.root / "out", {s.root / "index", s.inputs / "shard"}, s.options);
       }},
      {"pack", Kind::copies, [](const Site& s) { pack(s.root / "index", s.root / "out", {}, s.options); }},
      {"salvage", Kind::copies,
       [](const Site& s) { pipeline::salvage(s.root / "index", s.root / "out", s.options); }},
  };
  return commands;
}

}  // namespace xylem::test
