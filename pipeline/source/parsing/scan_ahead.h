// Lets Expat read one large file on several threads.
//
// Such a file is mostly a long run of siblings. It is cut at what look like their start tags, and each piece
// is scanned by itself. A guess may be wrong, as inside a comment or a deeper namesake, but it is checked: a
// piece that is well-formed content, and begins where a checked one ended, is read just as one parser would
// read it. From the first piece that is not, the one parser goes on, and it alone reports errors.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "pipeline/runtime/workers.h"
#include "pipeline/source/parsing/markup_scanner.h"
#include "pipeline/source/parsing/window.h"

namespace xylem::pipeline {

class ScanAhead {
 public:
  /// With no `helpers`, it never takes over.
  ScanAhead(Window& window, unsigned helpers) : window_(window), helpers_(helpers), workers_(helpers) {}

  /// The one parser starts at the window's cursor.
  void restart();

  /// Whether it wants to hear of the elements that end at this offset or later.
  bool is_watching(uint64_t offset) const { return offset >= watch_from_; }

  /// An element has ended at the cursor, and leaves `depth` open. Returns whether the parser should stop for
  /// `run`.
  bool takes_over_after(std::string_view name, size_t depth);

  /// If it asked for the stop, gives `handler` the markup of as many whole siblings as it can, and returns
  /// true.
  bool run(MarkupScanner::Handler& handler);

 private:
  static constexpr uint64_t kLeastPause = uint64_t{1} << 20;

  std::optional<uint64_t> cut_after(uint64_t begin, std::string_view tag);

  Window& window_;
  unsigned helpers_;
  Workers workers_;
  uint64_t pause_ = kLeastPause;  // the bytes that the one parser reads first; more after each poor guess
  uint64_t watch_from_ = UINT64_MAX;
  size_t least_depth_ = 0;
  std::string tag_;  // `<name` of the siblings, once it has asked for a stop
};

}  // namespace xylem::pipeline
