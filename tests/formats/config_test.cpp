#include "formats/config/config.h"

#include <catch2/catch.hpp>

#include "tests/formats/refusal.h"

namespace xylem::formats {
namespace {

using Catch::Contains;

constexpr std::string_view kEveryKey = R"(record = "rec"
key = "meta/@id"
name = "{file}/{key}"
delete = "gone/id"
include = ["*.nxml"]
language = "english"
stop_words = ["a", "\"\\\u0007"]
keep_accents = true
inline = ["sub", "mml:mi"]
skip = []
exact = ["/r/author/name"]
text_attributes = ["row/@Body"]
decay = 1
[weight]
title = 3
"a/b" = 0.1
name = 2
"decay" = 4
)";

TEST_CASE("every key is read, and written back") {
  const Config config = parse_config(kEveryKey, "c.toml");
  CHECK(config.record == Config::List{"rec"});
  CHECK(config.deletion == "gone/id");
  CHECK(config.inline_elements == Config::List{"sub", "mml:mi"});
  CHECK(config.skip == Config::List{});
  CHECK(config.keep_accents == true);
  CHECK(config.decay == 1.0);
  CHECK(config.weight == decltype(config.weight)({{"title", 3}, {"a/b", 0.1}, {"name", 2}, {"decay", 4}}));
  CHECK(parse_config(to_toml(config), "again") == config);
  CHECK(parse_config("", "empty") == Config());
}

TEST_CASE("a configuration reads the same however it was saved") {
  std::string crlf;
  for (const char c : kEveryKey) crlf += c == '\n' ? "\r\n" : std::string(1, c);
  std::string utf16 = "\xff\xfe";
  for (const char c : crlf) (utf16 += c) += '\0';
  for (const std::string& saved : {crlf, "\xef\xbb\xbf" + crlf, utf16, utf16.substr(2)}) {
    CHECK(parse_config(saved, "c.toml") == parse_config(kEveryKey, "c.toml"));
  }
}

TEST_CASE("an overlay takes only the keys that are set") {
  Config config = parse_config("key = 'a'\nskip = 'b'", "");
  config.overlay(parse_config("skip = []\ndecay = 0.2", ""));
  CHECK(config == parse_config("key = 'a'\nskip = []\ndecay = 0.2", ""));
}

TEST_CASE("a wrong setting is refused at its line") {
  const std::pair<std::string, std::string> cases[] = {
      {"\nskips = []", "text_attributes"},
      {"skip = ['a',\n'//b']", "not a pattern"},
      {"\nexact = 'a[1]'", "not a pattern"},
      {"\ntext_attributes = 'Body'", "attribute"},
      {"\nkey = 'a[last()]'", "[@a='v']"},
      {"\nrecord = 'a[0]'", "[1]"},
      {"\ndelete = 'a[@b=c]'", "[@a='v']"},
      {"\nkey_version = 'Version'", "@Version"},
      {"\nkey = '/id'", "child path"},
      {"\nname = '{key}{id}'", "{element}"},
      {"\nname = '{file}'", "{key}"},
      {"\ndecay = 1.5", "0 to 1"},
      {"\ndecay = nan", "0 to 1"},
      {"\nkeep_accents = 'yes'", "true or false"},
      {"[weight]\ntitle = -1", "0 or more"},
      {"[weight]\ndecay = 0.5", "above [weight]"},
      {"[weight]\nskip = ['a']", "above [weight]"},
      {"\nlanguage = english", "quotes"},
  };
  for (const auto& wrong : cases) {
    CHECK_THAT(test::refusal([&] { parse_config(wrong.first, "c.toml"); }),
               Contains("c.toml:2:") && Contains(wrong.second));
  }
  CHECK_THAT(test::refusal([] { validate({.key = "a b"}); }), Contains("child path"));
}

TEST_CASE("presets are valid, and are suggested by their roots") {
  CHECK(preset_names().size() == 11);
  for (const std::string_view name : preset_names()) {
    const Config config = parse_config(preset_text(name), std::string(name));
    CHECK(parse_config(to_toml(config), "again") == config);
    CHECK(config.record.has_value() == config.key.has_value());
  }
  CHECK(preset_text("JATS") == preset_text("jats"));
  CHECK_THAT(test::refusal([] { preset_text("wiki"); }), Contains("mediawiki"));
  CHECK(suggest_preset("mediawiki", "http://www.mediawiki.org/xml/export-0.11/") == "mediawiki");
  CHECK(suggest_preset("db:article", "http://docbook.org/ns/docbook") == "docbook");
  CHECK(suggest_preset("article", "") == "jats");
  CHECK_FALSE(suggest_preset("article", "urn:other"));
  CHECK_FALSE(suggest_preset("post", ""));
}

}  // namespace
}  // namespace xylem::formats
