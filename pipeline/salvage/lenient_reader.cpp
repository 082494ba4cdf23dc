#include "pipeline/salvage/lenient_reader.h"

#include <algorithm>

namespace xylem::pipeline {

using namespace indexfmt;

bool LenientReader::scan(std::string_view prefix,
                         const std::function<void(std::string_view, ByteReader)>& visit) const {
  bool is_complete = true;
  for (const auto& file : files_) {
    is_complete &= is_readable([&] {
      BTreeCursor records(file->segment().section(section::kCatalog));
      for (records.seek(prefix); records.valid() && records.key().starts_with(prefix); records.next()) {
        visit(records.key(), records.value_reader());
      }
    });
  }
  return is_complete;
}

std::optional<ByteReader> LenientReader::get(std::string_view key) const {
  std::optional<ByteReader> newest;
  scan(key, [&](std::string_view found, ByteReader value) {
    if (found == key) newest = value;
  });
  return newest;
}

std::string LenientReader::blob(BlobId id) const {
  if (id == BlobId::none) return {};
  const std::optional<ByteReader> value = get(catalog_key::blob(id));
  if (!value) throw_damaged("the index", "stored content is missing");
  return read_blob(*value);
}

std::pair<CommitNumber, CommitNumber> LenientReader::commits() const {
  CommitNumber first = UINT64_MAX;
  CommitNumber last = 0;
  scan(catalog_key::commit(0).substr(0, 1), [&](std::string_view key, ByteReader) {
    first = std::min(first, catalog_key::number_at(key, 1));
    last = std::max(last, catalog_key::number_at(key, 1));
  });
  return {last == 0 ? 1 : std::max<CommitNumber>(first, 1), last};
}

uint64_t LenientReader::read_source(const Extent& stretch,
                                    const std::function<void(std::string_view)>& sink) {
  uint64_t missing = stretch.size.bytes();
  for (const auto& file : files_) {
    const uint64_t base = file->coverage().begin.tape.bytes();
    const uint64_t end = std::min(stretch.end().bytes(), file->coverage().end.tape.bytes());
    is_readable([&] {
      for (uint64_t at = std::max(stretch.begin.bytes(), base); at < end;) {
        const ByteStore::Block block = file->segment().source().block_holding(at - base);
        const uint64_t begin = base + block.begin;
        const uint64_t stop = std::min(end, begin + block.size);
        if (block_begin_ != begin) {
          block_begin_ = is_readable([&] { block.decompress(block_); }) ? std::optional(begin) : std::nullopt;
        }
        if (block_begin_) {
          sink(std::string_view(block_).substr(at - begin, stop - at));
          missing -= stop - at;
        }
        at = stop;
      }
    });
  }
  return missing;
}

}  // namespace xylem::pipeline
