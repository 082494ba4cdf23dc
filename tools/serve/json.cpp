#include "tools/serve/json.h"

#include <fmt/core.h>

#include "xylem/error.h"

namespace xylem::tools::serve {
namespace {

constexpr size_t kMostMegabytes = 16;

}  // namespace

std::string to_json(Object object) {
  std::vector<std::string> names;
  std::vector<OutputCell> cells;
  for (Member& member : object) {
    names.emplace_back(member.name);
    cells.push_back(std::move(member.value));
  }
  std::string line;
  formats::RowWriter writer([&](std::string_view part) { line += part; }, formats::RowFormat::jsonl,
                            std::move(names), false);
  writer.write(cells);
  writer.finish();
  return line;
}

Object object_of(const Rows& rows) {
  Object object;
  for (const Cell& cell : rows.cells()) {
    const FieldInfo& field = rows.fields()[object.size()];
    object.push_back({field.name, printable(cell, field.type, formats::RowFormat::jsonl)});
  }
  return object;
}

void Objects::add(Object object) {
  text_.append(size_++ == 0 ? "\n" : ",").append(to_json(std::move(object)));
  if (text_.size() > kMostMegabytes << 20) {
    throw Error(ErrorCode::limit,
                fmt::format("the answer would be over {} MB; ask for fewer rows", kMostMegabytes));
  }
}

Objects objects_of(Rows& rows) {
  Objects objects;
  while (rows.next()) objects.add(object_of(rows));
  return objects;
}

}  // namespace xylem::tools::serve
