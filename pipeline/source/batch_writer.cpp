#include "pipeline/source/batch_writer.h"

#include <algorithm>
#include <cassert>
#include <utility>

namespace xylem::pipeline {
namespace {

/// Less than nearly all documents have. Room that is not used is not touched either.
constexpr size_t kBytesPerFragment = 10;

}  // namespace

void FragmentWriter::add(const FragmentView& view) {
  assert(view.source.size() <= UINT32_MAX && view.markup.size() <= UINT32_MAX);
  // Filled in place: copying a struct that was just written field by field stalls the processor.
  Fragment& fragment = fragments_.list.emplace_back();
  fragment.kind = view.kind;
  fragment.from_entity = view.from_entity;
  fragment.source_size = static_cast<uint32_t>(view.source.size());
  if (!view.uri.empty()) fragment.uri = intern(view.uri);
  const bool is_source = view.markup.data() == view.source.data() && view.markup.size() == view.source.size();
  if (!is_source && view.kind != FragmentKind::end && view.kind != FragmentKind::gap &&
      view.markup != view.source) {
    fragment.aside_size = static_cast<uint32_t>(view.markup.size());
    fragments_.asides += view.markup;
  }
  fragments_.source += view.source;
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
