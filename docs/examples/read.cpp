#include <xylem/index.h>

#include <iostream>

int main() try {
  const xylem::Snapshot plays = xylem::Index::open("plays.xpack").latest();
  for (const xylem::Item& item : plays.query("//line[@by = $who]", {.variables = {{"who", "Hamlet"}}})) {
    const auto& line = std::get<xylem::Node>(item);
    std::cout << line.previous_sibling()->text() << " / " << line.text() << '\n';
  }
} catch (const xylem::Error& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
