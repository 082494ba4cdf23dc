#include <bit>
#include <catch2/catch.hpp>
#include <cmath>
#include <nlohmann/json.hpp>
#include <random>

#include "formats/output/escape.h"
#include "formats/output/rows.h"
#include "tests/support/scratch.h"

namespace xylem::formats {
namespace {

std::string table(RowFormat format, std::vector<std::string> columns, const std::vector<OutputCell>& row,
                  bool raw = false) {
  std::string out;
  RowWriter writer([&](std::string_view bytes) { out += bytes; }, format, std::move(columns), raw);
  writer.write(row);
  writer.finish();
  return out;
}

std::string csv_cell(const OutputCell& cell, bool raw = false) {
  const std::string out = table(RowFormat::csv, {"c"}, {cell}, raw);
  return out.substr(2, out.size() - 3);
}

bool has_control(std::string_view text) {
  return std::ranges::any_of(text, [](unsigned char c) { return c < 0x20 || c == 0x7F; }) ||
         text.find("\u009B") != std::string_view::npos || text.find("\u2028") != std::string_view::npos;
}

TEST_CASE("a byte that needs care is found at every place of a cell of any length") {
  for (size_t size = 1; size < 70; ++size) {
    CHECK(csv_cell(std::string(size, 'a')) == std::string(size, 'a'));
    for (size_t at = 0; at < size; ++at) {
      const auto with = [&](std::string_view part) { return std::string(size, 'a').replace(at, 1, part); };
      REQUIRE(csv_cell(with(",")) == '"' + with(",") + '"');
      REQUIRE(csv_cell(with("\x7f")) == with("\\x7f"));
      REQUIRE(csv_cell(with("é")) == with("é"));
    }
  }
}

TEST_CASE("each format writes every kind of cell") {
  const std::vector<std::string> columns = {"a", "b", "c", "d", "e", "f", "g", "h"};
  const std::vector<OutputCell> row = {nullptr,
                                       true,
                                       -3,
                                       UINT64_MAX,
                                       1e5,
                                       "x\t\"y\"\n",
                                       OutputCell::List{"/1", "/2"},
                                       OutputCell::Json{"[1,2]"}};
  CHECK(table(RowFormat::text, columns, row) ==
        "\ttrue\t-3\t18446744073709551615\t100000\tx\\t\"y\"\\n\t/1 /2\t[1,2]\n");
  CHECK(table(RowFormat::csv, columns, row) ==
        "a,b,c,d,e,f,g,h\n,true,-3,18446744073709551615,100000,\"x\t\"\"y\"\"\n\",/1 /2,\"[1,2]\"\n");
  CHECK(
      table(RowFormat::jsonl, columns, row) ==
      R"({"a":null,"b":true,"c":-3,"d":18446744073709551615,"e":100000,"f":"x\t\"y\"\n","g":["/1","/2"],"h":[1,2]})"
      "\n");
  CHECK(table(RowFormat::jsonl, {"a", "b"}, {std::nan(""), -HUGE_VAL}) ==
        "{\"a\":\"NaN\",\"b\":\"-Infinity\"}\n");
}

TEST_CASE("CSV starts no formula, unless raw") {
  for (const std::string formula : {"=1+1", "+a", "-1+2", "@sum", " =1", "-inf"}) {
    CHECK(csv_cell(formula) == "'" + formula);
    CHECK(csv_cell(formula, true) == formula);
  }
  for (const std::string harmless : {"-1", "+2.5", "-1e-3", "a=b"}) CHECK(csv_cell(harmless) == harmless);
  CHECK(csv_cell("\t=1") == "\"'\t=1\"");
  CHECK(csv_cell("") == "\"\"");
  CHECK(csv_cell("\x1b[2J") == "\\x1b[2J");
  CHECK(csv_cell("a\r\xff", true) == "\"a\r\\xff\"");
}

TEST_CASE("numbers read back exactly") {
  std::mt19937_64 random(test::seed());
  for (int i = 0; i < 2000; ++i) {
    const double number =
        i % 2 == 0 ? std::bit_cast<double>(random()) : std::ldexp(random() % 1000, i % 120 - 60);
    if (std::isfinite(number)) REQUIRE(std::strtod(format_number(number).c_str(), nullptr) == number);
  }
  CHECK(format_number(0.1) == "0.1");
  CHECK(format_number(-0.0) == "0");
}

TEST_CASE("any bytes come out as harmless text, and names come back") {
  const std::vector<std::string> valid = {"\\",   "x",      "4",      "1", "\"", "\n",  "\x1b",
                                          "\x7f", "\u009B", "\u2028", "é", "𝒳",  {'\0'}};
  const std::vector<std::string> stray = {"\xff",         "\xc2",         "\x9b",
                                          "\xed\xa0\x80", "\xe0\x80\x80", "\xf4\x90\x80\x80"};
  std::mt19937_64 random(test::seed());
  for (int round = 0; round < 3000; ++round) {
    const bool is_utf8 = round % 2 == 0;
    std::string text;
    for (size_t n = random() % 12; n > 0; --n) {
      const auto& pieces = is_utf8 || random() % 3 != 0 ? valid : stray;
      text += pieces[random() % pieces.size()];
    }
    const std::string name = escape_name(text);
    REQUIRE(unescape_name(name) == text);
    REQUIRE(terminal_safe(name) == name);

    std::string json;
    append_json_string(json, text);
    REQUIRE_FALSE(has_control(name + json + terminal_safe(text)));
    const auto parsed = nlohmann::json::parse(json).get<std::string>();
    if (is_utf8) REQUIRE(parsed == text);
  }
  CHECK(escape_name("dir\\file") == "dir\\file");
  CHECK(escape_name("a\\x41") == "a\\x5cx41");
}

}  // namespace
}  // namespace xylem::formats
