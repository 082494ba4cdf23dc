#include "pipeline/source/records/key_collector.h"

#include <cassert>

#include "indexfmt/text/markup.h"

namespace xylem::pipeline {

void KeyCollector::clear() {
  matches_ = open_depth_ = 0;
  value_.clear();
}

void KeyCollector::begin(const PathPattern& pattern, const FragmentView& start, size_t depth) {
  assert(start.kind == FragmentKind::start && depth > 0);
  ++matches_;
  if (!version_attribute_.empty())
    version_ = indexfmt::trim_space(attribute_of(start.markup, version_attribute_, scratch_).value_or(""));
  if (pattern.attribute().empty()) {
    open_depth_ = depth;
  } else {
    value_ = attribute_of(start.markup, pattern.attribute(), scratch_).value_or("");
  }
}

void KeyCollector::gather(const FragmentView& fragment, size_t depth) {
  if (fragment.kind == FragmentKind::text) value_ += indexfmt::decode_text(fragment.markup, scratch_);
  if (fragment.kind == FragmentKind::end && depth == open_depth_) open_depth_ = 0;
}

std::string KeyCollector::key() const {
  std::string key(indexfmt::trim_space(value_));
  if (!key.empty() && !version_.empty() && version_ != "1") key.append(".").append(version_);
  return key;
}

}  // namespace xylem::pipeline
