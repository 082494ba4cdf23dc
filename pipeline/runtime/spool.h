// A segment's sections grow side by side, but are written one after the other. A spool holds one until then.
#pragma once

#include <string_view>
#include <vector>

#include "indexfmt/segment/segment.h"
#include "pipeline/runtime/arena.h"

namespace xylem::pipeline {

/// A section that waits in memory for its turn. Unlike a string, it never moves what it has.
class Spool {
 public:
  Spool() : sink_([this](std::string_view bytes) { keep(bytes); }) {}
  Spool(const Spool&) = delete;
  Spool& operator=(const Spool&) = delete;

  indexfmt::Sink& sink() { return sink_; }
  size_t size() const { return sink_.size(); }

  /// Gives the memory back, too.
  void write(indexfmt::SegmentWriter& segment, std::string_view name) {
    sink_.flush();
    segment.write_section(name, [&](indexfmt::Sink& section) {
      for (const std::string_view part : parts_) section.append(part);
    });
    parts_.clear();
    arena_ = {};
  }

 private:
  void keep(std::string_view bytes) {
    while (!bytes.empty()) {
      const std::span<char> room = arena_.allocate_up_to(bytes.size());
      bytes.remove_prefix(bytes.copy(room.data(), room.size()));
      parts_.emplace_back(room.data(), room.size());
    }
  }

  Arena arena_;
  std::vector<std::string_view> parts_;
  indexfmt::Sink sink_;
};

}  // namespace xylem::pipeline
