#include "pipeline/source/batch_writer.h"

#include <algorithm>
#include <cassert>
#include <utility>

namespace xylem::pipeline {
namespace {

/// Less than nearly all documents have. Room that is not used is not touched either.
constexpr size_t kBytesPerFragment = 10;

}  // namespace

void FragmentWriter::add(const FragmentView& fragment) {
  assert(fragment.source.size() <= UINT32_MAX && fragment.markup.size() <= UINT32_MAX);
  // Filled in place: copying a struct that was just written field by field stalls the processor.
  Fragment& kept = fragments_.list.emplace_back();
  kept.kind = fragment.kind;
  kept.from_entity = fragment.from_entity;
  kept.source_size = static_cast<uint32_t>(fragment.source.size());
  if (!fragment.uri.empty()) kept.uri = intern(fragment.uri);
  const bool is_source =
      fragment.markup.data() == fragment.source.data() && fragment.markup.size() == fragment.source.size();
  if (!is_source && fragment.kind != FragmentKind::end && fragment.kind != FragmentKind::gap &&
      fragment.markup != fragment.source) {
    kept.aside_size = static_cast<uint32_t>(fragment.markup.size());
    fragments_.asides += fragment.markup;
  }
  fragments_.source += fragment.source;
}

Fragments FragmentWriter::take() {
  uri_numbers_.clear();
  last_uri_ = 0;
  return std::exchange(fragments_, {});
}

uint32_t FragmentWriter::intern(std::string_view uri) {
  if (fragments_.uris[last_uri_] == uri) return last_uri_;
  auto found = uri_numbers_.find(uri);
  if (found == uri_numbers_.end()) {
    found = uri_numbers_.emplace(uri, static_cast<uint32_t>(fragments_.uris.size())).first;
    fragments_.uris.emplace_back(uri);
  }
  return last_uri_ = found->second;
}

BatchWriter::BatchWriter(Deliver deliver, uint64_t expected_bytes) : deliver_(std::move(deliver)) {
  reserve(std::min<uint64_t>(expected_bytes, kPartBytes + kPartBytes / 16));
}

void BatchWriter::close(Part part) {
  is_continued_ = part.kind == Part::Kind::more;
  part.fragment_count = fragments_.list.size() - closed_.list;
  assert(part.kind != Part::Kind::deletion || part.fragment_count == 0);
  name_bytes_ += sizeof part + part.name.size();
  parts_.push_back(std::move(part));
  closed_ = {fragments_.list.size(), fragments_.source.size(), fragments_.asides.size()};
  if (bytes() + name_bytes_ < kBatchBytes) return;
  flush(false);
  reserve(kBatchBytes + kBatchBytes / 8);
}

void BatchWriter::abandon() {
  fragments_.list.resize(closed_.list);
  fragments_.source.resize(closed_.source);
  fragments_.asides.resize(closed_.asides);
  if (is_continued_) close({Part::Kind::abandoned});
}

void BatchWriter::finish() {
  assert(!is_continued_ && open_bytes() == 0);
  flush(true);
}

void BatchWriter::reserve(uint64_t expected_bytes) {
  fragments_.source.reserve(expected_bytes);
  fragments_.list.reserve(expected_bytes / kBytesPerFragment);
}

void BatchWriter::flush(bool ends_file) {
  closed_ = {};
  name_bytes_ = 0;
  deliver_({.fragments = take(), .parts = std::exchange(parts_, {}), .ends_file = ends_file});
}

}  // namespace xylem::pipeline
