#include <xylem/index.h>

#include <iostream>

int main() {
  const xylem::Snapshot plays = xylem::Index::open("plays.xpack").latest();
  xylem::Rows rows = plays.ask(xylem::Question("query", "//line")
                                   .set("column", "who=@by")
                                   .set("column", "length:integer=string-length()")
                                   .set("sort", "length:desc"));
  while (rows.next())
    std::cout << std::get<std::string>(rows["who"]) << ' ' << std::get<int64_t>(rows["length"]) << '\n';
}
