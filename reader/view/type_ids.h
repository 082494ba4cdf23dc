// The printed forms of a path's type.
#pragma once

#include <string>

#include "indexfmt/label.h"
#include "indexfmt/path_summary.h"

namespace xylem::reader {

inline std::string etid_of(const indexfmt::PathSummary& summary, indexfmt::PathId element) {
  std::string text;
  for (const indexfmt::PathId step : summary.lineage(element))
    indexfmt::append_eid(text, summary.type(step).name);
  return text;
}

inline std::string etid_path_of(const indexfmt::PathSummary& summary, indexfmt::PathId element) {
  std::string text;
  for (const indexfmt::PathId step : summary.lineage(element)) {
    if (summary.depth(step) > 1) text += '/' + std::to_string(summary.type(step).place);
  }
  return text.empty() ? "/" : text;
}

}  // namespace xylem::reader
