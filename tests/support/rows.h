// Tables as plain values, for tests to compare.
#pragma once

#include <string>
#include <vector>

#include "xylem/index.h"

namespace xylem::test {

using Lines = std::vector<std::string>;

/// `words` are a question's name, its subject, and then options as `NAME=VALUE`.
Question question_of(const std::vector<std::string>& words);

/// A line for each row, with `|` between cells. An empty cell is `-`, and a list is `[a,b]`.
Lines lines_of(Rows rows);

inline Lines ask(const Snapshot& snapshot, const std::vector<std::string>& words) {
  return lines_of(snapshot.ask(question_of(words)));
}

}  // namespace xylem::test
