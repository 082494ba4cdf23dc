#include "tools/serve/json.h"

#include <fmt/core.h>

#include "xylem/error.h"

namespace xylem::tools::serve {
namespace {

constexpr size_t kMostMegabytes = 16;

}  // namespace

std::string to_json(Object object) {
  std::vector<std::string> names;
  std::vector<Cell> cells;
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

void Rows::add(Object row) {
  text_.append(size_++ == 0 ? "\n" : ",").append(to_json(std::move(row)));
  if (text_.size() > kMostMegabytes << 20) {
    throw Error(ErrorCode::limit,
                fmt::format("the answer would be over {} MB; ask for fewer rows", kMostMegabytes));
  }
}

std::string_view clipped(std::string_view text, size_t bytes) {
  while (bytes > 0 && bytes < text.size() && (text[bytes] & 0xC0) == 0x80) --bytes;
  return text.substr(0, bytes);
}

}  // namespace xylem::tools::serve
