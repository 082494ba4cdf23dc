#include <fcntl.h>
#include <unistd.h>

#include <catch2/catch.hpp>
#include <cstring>
#include <string>
#include <thread>
#include <vector>

#include "reader/c/arrow_abi.h"
#include "tests/support/test_index.h"
#include "xylem/xylem.h"

namespace xylem::test {
namespace {

using Strings = std::vector<std::string>;

const std::string kHamlet =
    "<play><line n='1' by='a &amp; b'>a ghost walks</line><!--x--><line n='2'>ghost</line></play>";

/// Closes its handle.
template <class Handle>
struct Owned {
  Owned() = default;
  Owned(const Owned&) = delete;
  Owned& operator=(const Owned&) = delete;
  ~Owned() { xylem_close(handle); }
  operator Handle*() const { return handle; }

  Handle* handle = nullptr;
};

void ok(xylem_status status) {
  if (status != XYLEM_OK) throw std::runtime_error(xylem_message());
}

std::string field(xylem_item* item, int which) {
  const char* text = nullptr;
  size_t size = 0;
  ok(xylem_field(item, which, &text, &size));
  return {text, size};
}

Strings drain(xylem_cursor* cursor, int which = XYLEM_STRING_VALUE) {
  for (Strings all;;) {
    Owned<xylem_item> item;
    ok(xylem_next(cursor, &item.handle));
    if (item.handle == nullptr) return all;
    all.push_back(field(item, which));
  }
}

Strings query(xylem_index* index, const char* xpath, xylem_options* options = nullptr) {
  Owned<xylem_cursor> cursor;
  ok(xylem_query(index, xpath, options, &cursor.handle));
  return drain(cursor);
}

struct Plays {
  Plays() {
    files.add(
        {{"hamlet.xml", kHamlet}, {"lear.xml", "<play xmlns:k='urn:k'><k:line>a storm</k:line></play>"}});
    files.edit("hamlet.xml", {Edit::Verb::set_text, "/2", "the ghost again"});
    ok(xylem_open(files.path().c_str(), &index.handle));
    ok(xylem_options_new(&options.handle));
  }

  std::string packed() {
    pack(files.path(), files.scratch() / "pack", {}, TestIndex::options());
    return read_file(files.scratch() / "pack");
  }

  TestIndex files;
  Owned<xylem_index> index;
  Owned<xylem_options> options;
  Owned<xylem_cursor> cursor;
  Owned<xylem_item> item;
};

TEST_CASE_METHOD(Plays, "queries give nodes and values, with variables bound") {
  ok(xylem_bind_string(options, "by", "a & b"));
  ok(xylem_bind_number(options, "n", 2));
  ok(xylem_bind_boolean(options, "yes", 7));
  ok(xylem_set(options, "ns", "q=urn:k"));
  CHECK(query(index, "//line[@by = $by] | //q:line[$yes]", options) == Strings{"a ghost walks", "a storm"});
  CHECK(query(index, "//line[$n]", options) == Strings{"the ghost again"});
  CHECK(query(index, "count(//line) div 4") == Strings{"0.5"});

  ok(xylem_query(index, "boolean(//line)", nullptr, &cursor.handle));
  ok(xylem_next(cursor, &item.handle));
  int kind = 0;
  double number = 0;
  const char* text = "";
  ok(xylem_kind(item, &kind));
  ok(xylem_number(item, &number));
  CHECK(kind == XYLEM_BOOLEAN);
  CHECK(number == 1);
  CHECK(xylem_field(item, XYLEM_LABEL, &text, nullptr) == XYLEM_USAGE);
  CHECK(text == nullptr);
}

TEST_CASE_METHOD(Plays, "searches agree with the C++ interface") {
  SearchOptions same;
  same.in = "//line";
  same.limit = 1;
  const Hit expected = files.latest().search("ghost", same).at(0);
  ok(xylem_set(options, "in", "//line"));
  ok(xylem_set(options, "limit", "1"));
  ok(xylem_search(index, "ghost", options, &cursor.handle));
  ok(xylem_next(cursor, &item.handle));
  double score = 0;
  uint64_t count = 0;
  ok(xylem_number(item, &score));
  ok(xylem_count_hits(index, "ghost", options, &count));
  CHECK(score == expected.score);
  CHECK(field(item, XYLEM_SNIPPET) == expected.snippet);
  CHECK(field(item, XYLEM_PATH) == expected.node.path());
  CHECK(drain(cursor).empty());
  CHECK(count == 2);
}

TEST_CASE_METHOD(Plays, "nodes lead to their neighbours, and an index to its past") {
  Owned<xylem_item> comment, parent, none, attribute, first_version;
  ok(xylem_get(index, "hamlet.xml", "/1", 0, &item.handle));
  ok(xylem_walk(item, XYLEM_NEXT_SIBLING, &comment.handle));
  ok(xylem_walk(item, XYLEM_PARENT, &parent.handle));
  ok(xylem_walk(item, XYLEM_PREVIOUS_SIBLING, &none.handle));
  ok(xylem_attribute(item, "by", &attribute.handle));
  ok(xylem_attributes(item, &cursor.handle));
  CHECK(field(comment, XYLEM_XML) == "<!--x-->");
  CHECK(field(parent, XYLEM_NAME) == "play");
  CHECK(none.handle == nullptr);
  CHECK(field(attribute, XYLEM_STRING_VALUE) == "a & b");
  CHECK(drain(cursor, XYLEM_NAME) == Strings{"n", "by"});

  Owned<xylem_index> before;
  ok(xylem_get(index, "hamlet.xml", nullptr, 1, &first_version.handle));
  ok(xylem_at(index, "1", &before.handle));
  CHECK(field(first_version, XYLEM_BYTES) == kHamlet);
  CHECK(query(before, "//line[2]") == Strings{"ghost"});
}

TEST_CASE_METHOD(Plays, "results outlive their index, its files and their cursor") {
  ok(xylem_query(index, "//line", nullptr, &cursor.handle));
  ok(xylem_close(index));
  files.close();
  std::filesystem::remove_all(files.path());
  ok(xylem_next(cursor, &item.handle));
  ok(xylem_close(cursor));
  CHECK(field(item, XYLEM_STRING_VALUE) == "a ghost walks");
  CHECK(field(item, XYLEM_DOCUMENT_NAME) == "hamlet.xml");
}

TEST_CASE_METHOD(Plays, "null, closed and mistyped handles are refused by every function") {
  ok(xylem_query(index, "//line", nullptr, &cursor.handle));
  ok(xylem_next(cursor, &item.handle));
  const auto refuses = [](void* an_index, void* some_options, void* a_cursor, void* an_item) {
    auto* i = static_cast<xylem_index*>(an_index);
    auto* o = static_cast<xylem_options*>(some_options);
    auto* c = static_cast<xylem_cursor*>(a_cursor);
    auto* t = static_cast<xylem_item*>(an_item);
    uint64_t count = 0;
    int kind = 0;
    double number = 0;
    const char* text = nullptr;
    Owned<xylem_index> new_index;
    Owned<xylem_cursor> new_cursor;
    Owned<xylem_item> new_item;
    const std::vector<xylem_status> statuses = {xylem_at(i, "1", &new_index.handle),
                                                xylem_commit(i, &count),
                                                xylem_set(o, "limit", "1"),
                                                xylem_bind_string(o, "a", ""),
                                                xylem_bind_number(o, "a", 0),
                                                xylem_bind_boolean(o, "a", 0),
                                                xylem_cancel(o),
                                                xylem_query(i, "/", nullptr, &new_cursor.handle),
                                                xylem_search(i, "a", nullptr, &new_cursor.handle),
                                                xylem_count_hits(i, "a", nullptr, &count),
                                                xylem_documents(i, nullptr, &new_cursor.handle),
                                                xylem_get(i, "lear.xml", nullptr, 0, &new_item.handle),
                                                xylem_next(c, &new_item.handle),
                                                xylem_count(c, &count),
                                                xylem_kind(t, &kind),
                                                xylem_field(t, XYLEM_NAME, &text, nullptr),
                                                xylem_number(t, &number),
                                                xylem_walk(t, XYLEM_PARENT, &new_item.handle),
                                                xylem_attribute(t, "n", &new_item.handle),
                                                xylem_attributes(t, &new_cursor.handle)};
    CHECK(statuses == std::vector<xylem_status>(statuses.size(), XYLEM_USAGE));
  };
  refuses(nullptr, nullptr, nullptr, nullptr);
  refuses(item, cursor, options, index);
  for (void* handle : std::vector<void*>{index, options, cursor, item}) ok(xylem_close(handle));
  refuses(index, options, cursor, item);
  CHECK(xylem_close(index) == XYLEM_USAGE);
  CHECK(xylem_close(nullptr) == XYLEM_OK);
}

TEST_CASE_METHOD(Plays, "failures have a code and a message") {
  CHECK(xylem_query(index, "//line[", nullptr, &cursor.handle) == XYLEM_SYNTAX);
  CHECK(std::strchr(xylem_message(), '^') != nullptr);
  CHECK(xylem_query(index, nullptr, nullptr, &cursor.handle) == XYLEM_USAGE);
  CHECK(xylem_query(index, "/", nullptr, nullptr) == XYLEM_USAGE);
  CHECK(xylem_get(index, "macbeth.xml", nullptr, 0, &item.handle) == XYLEM_NOT_FOUND);
  for (const auto& [name, value] : {std::pair("limit", "-1"),
                                    {"limit", "1x"},
                                    {"focused", "yes"},
                                    {"ns", "p"},
                                    {"weight", "a=nan"},
                                    {"colour", "red"}}) {
    CHECK(xylem_set(options, name, value) == XYLEM_USAGE);
  }
}

TEST_CASE_METHOD(Plays, "a cancelled cursor goes on failing") {
  std::string lines;
  for (int i = 0; i < 3000; ++i) lines += "<l/>";
  files.add("long.xml", "<play>" + lines + "</play>");
  Owned<xylem_index> longer;
  ok(xylem_open(files.path().c_str(), &longer.handle));
  ok(xylem_query(longer, "//l[count(following::l[name() = 'l']) < 0]", options, &cursor.handle));
  ok(xylem_cancel(options));
  uint64_t count = 0;
  CHECK(xylem_next(cursor, &item.handle) == XYLEM_CANCELLED);
  CHECK(xylem_next(cursor, &item.handle) == XYLEM_CANCELLED);
  CHECK(xylem_count(cursor, &count) == XYLEM_CANCELLED);
}

TEST_CASE_METHOD(Plays, "a pack opens from a descriptor with an offset") {
  const std::string bytes = packed();
  const int descriptor = open(files.scratch().write("host", "abc" + bytes + "tail").c_str(), O_RDONLY);
  Owned<xylem_index> inside;
  CHECK(xylem_open_descriptor(descriptor, 0, 0, &inside.handle) == XYLEM_NOT_AN_INDEX);
  ok(xylem_open_descriptor(descriptor, 3, bytes.size(), &inside.handle));
  close(descriptor);
  ok(xylem_documents(inside, nullptr, &cursor.handle));
  CHECK(drain(cursor) == Strings{"hamlet.xml", "lear.xml"});
  CHECK(query(inside, "//line") == query(index, "//line"));
}

TEST_CASE_METHOD(Plays, "a pack opens from memory, unless it is cut short or misaligned") {
  const std::string bytes = packed();
  Owned<xylem_index> opened;
  size_t refused = 0;
  for (size_t size = 0; size < bytes.size(); ++size) {
    const xylem_status status = xylem_open_memory(bytes.data(), size, &opened.handle);
    refused += status == XYLEM_DAMAGED || status == XYLEM_NOT_AN_INDEX ? 1 : 0;
  }
  CHECK(refused == bytes.size());
  const std::string shifted = " " + bytes;
  CHECK(xylem_open_memory(shifted.data() + 1, bytes.size(), &opened.handle) == XYLEM_USAGE);
  CHECK(xylem_open_memory(nullptr, 8, &opened.handle) == XYLEM_USAGE);
  ok(xylem_open_memory(bytes.data(), bytes.size(), &opened.handle));
  CHECK(query(opened, "//line") == query(index, "//line"));
}

TEST_CASE_METHOD(Plays, "threads that share a cursor get each item once") {
  std::string lines;
  for (int i = 0; i < 2000; ++i) lines += "<l>" + std::to_string(i) + "</l>";
  files.add("long.xml", "<play>" + lines + "</play>");
  Owned<xylem_index> longer;
  ok(xylem_open(files.path().c_str(), &longer.handle));
  ok(xylem_query(longer, "//l", nullptr, &cursor.handle));
  Strings theirs;
  std::thread other([&] { theirs = drain(cursor); });
  Strings all = drain(cursor);
  other.join();
  all.insert(all.end(), theirs.begin(), theirs.end());
  std::ranges::sort(all, {}, [](const std::string& number) { return std::stoi(number); });
  CHECK(all == query(longer, "//l"));
}

struct Lines : Plays {
  Lines() {
    for (const char* column : {"n:integer=@n", "by=@by", "all:list=@*", "day:date='1970-01-02'"})
      ok(xylem_set(options, "column", column));
    ok(xylem_ask(index, "query", "//line", options, &table.handle));
  }

  xylem_cell cell(size_t field) const {
    xylem_cell found;
    ok(xylem_table_cell(table, field, &found));
    return found;
  }

  Owned<xylem_table> table;
};

TEST_CASE_METHOD(Lines, "a table has typed cells, and leads to its nodes") {
  const char* name = nullptr;
  int type = 0;
  ok(xylem_table_field(table, 2, &name, &type));
  CHECK((name == std::string("all") && type == XYLEM_TYPE_LIST));
  CHECK(xylem_table_field(table, 4, &name, &type) == XYLEM_USAGE);
  xylem_cell entry;
  CHECK(xylem_table_cell(table, 0, &entry) == XYLEM_USAGE);

  int found = 0;
  ok(xylem_table_next(table, &found));
  CHECK(cell(0).integer == 1);
  CHECK(cell(1).text == std::string("a & b"));
  CHECK(cell(2).size == 2);
  ok(xylem_table_entry(table, 2, 0, &entry));
  CHECK(entry.text == std::string("1"));
  CHECK(cell(3).number == 86400);
  ok(xylem_table_next(table, &found));
  CHECK(cell(1).type == XYLEM_TYPE_EMPTY);
  ok(xylem_table_item(table, &item.handle));
  ok(xylem_query_from(item, "preceding-sibling::line", nullptr, &cursor.handle));
  CHECK(drain(cursor, XYLEM_PLAIN_TEXT) == Strings{"a ghost walks"});
  ok(xylem_table_next(table, &found));
  CHECK(found == 0);

  Owned<xylem_cursor> refused;
  CHECK(xylem_query(index, "//line", options, &refused.handle) == XYLEM_USAGE);
}

TEST_CASE_METHOD(Lines, "a table comes in batches of JSON") {
  const char* json = nullptr;
  ok(xylem_table_json(table, 9, 1, &json, nullptr));
  CHECK(json == std::string(R"([[1,2],["a & b",null],[["1","a & b"],["2"]],[86400.0,86400.0]])"));
  ok(xylem_table_json(table, 9, 1, &json, nullptr));
  CHECK(json == nullptr);
}

TEST_CASE_METHOD(Lines, "an Arrow stream outlives its table, and a column its batch") {
  ArrowArrayStream stream;
  ok(xylem_table_arrow(table, &stream));
  ok(xylem_close(std::exchange(table.handle, nullptr)));
  ArrowSchema schema;
  REQUIRE(stream.get_schema(&stream, &schema) == 0);
  Strings formats;
  for (const ArrowSchema* child : std::span(schema.children, schema.n_children))
    formats.emplace_back(child->format);
  CHECK(formats == Strings{"l", "u", "+l", "tsm:"});
  schema.release(&schema);

  ArrowArray batch;
  REQUIRE(stream.get_next(&stream, &batch) == 0);
  CHECK(batch.length == 2);
  CHECK(static_cast<const int64_t*>(batch.children[0]->buffers[1])[1] == 2);
  CHECK(static_cast<const int32_t*>(batch.children[2]->buffers[1])[2] == 3);
  ArrowArray by = std::exchange(*batch.children[1], {});
  batch.release(&batch);
  CHECK((by.null_count == 1 && *static_cast<const char*>(by.buffers[0]) == 1));
  CHECK(std::string(static_cast<const char*>(by.buffers[2]), static_cast<const int32_t*>(by.buffers[1])[2]) ==
        "a & b");
  by.release(&by);
  REQUIRE(stream.get_next(&stream, &batch) == 0);
  CHECK(batch.release == nullptr);
  stream.release(&stream);
}

TEST_CASE("an attachment comes with all its bytes") {
  TestIndex files;
  files.add("d", "<r><a/></r>");
  const std::string picture("\0\xFF", 2);
  files.writer().attach("d", "/1", "a.png", picture);
  files.writer().commit();
  Owned<xylem_index> index;
  Owned<xylem_item> content;
  ok(xylem_open(files.path().c_str(), &index.handle));
  CHECK(xylem_get_attachment(index, "d", "a.png", nullptr, 1, &content.handle) == XYLEM_NOT_FOUND);
  ok(xylem_get_attachment(index, "d", "a.png", "/r[1]/a[1]", 0, &content.handle));
  CHECK(field(content, XYLEM_STRING_VALUE) == picture);
}

}  // namespace
}  // namespace xylem::test
