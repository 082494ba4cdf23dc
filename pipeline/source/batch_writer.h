// The last step of parsing: copies fragments out of the window into batches, which another thread can own.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <string>

#include "pipeline/source/fragment.h"
#include "pipeline/source/parsing/fragmenter.h"

namespace xylem::pipeline {

/// Copies pieces into `Fragments`.
class FragmentWriter : public FragmentSink {
 public:
  void add(const FragmentView& fragment) final;

  /// Returns what was written, and starts afresh.
  Fragments take();

 protected:
  Fragments fragments_;

 private:
  uint32_t intern(std::string_view uri);

  std::map<std::string, uint32_t, std::less<>> uri_numbers_;
  uint32_t last_uri_ = 0;
};

/// Groups one file's fragments into parts, and the parts into batches.
class BatchWriter final : public FragmentWriter {
 public:
  using Deliver = std::function<void(FragmentBatch)>;

  /// `expected_bytes` is a guess at the size of the file's content.
  BatchWriter(Deliver deliver, uint64_t expected_bytes);

  /// The source and asides added since the last part.
  size_t open_bytes() const { return bytes() - closed_.source - closed_.asides; }

  /// Whether the current document has had a `more` part.
  bool is_continued() const { return is_continued_; }

  /// Ends `part` with the fragments added since the last one.
  void close(Part part);

  /// Takes back the current document.
  void abandon();

  /// Delivers the batch that ends the file. REQUIRES: the last document was closed or abandoned.
  void finish();

 private:
  struct Sizes {
    size_t list = 0;
    size_t source = 0;
    size_t asides = 0;
  };

  size_t bytes() const { return fragments_.source.size() + fragments_.asides.size(); }
  void reserve(uint64_t expected_bytes);
  void flush(bool ends_file);

  Deliver deliver_;
  std::vector<Part> parts_;
  Sizes closed_;  ///< how much of the fragments belongs to `parts_`
  size_t name_bytes_ = 0;
  bool is_continued_ = false;
};

/// A batch is delivered at the first end of a part after this many bytes.
inline constexpr size_t kBatchBytes = size_t{512} << 10;

}  // namespace xylem::pipeline
