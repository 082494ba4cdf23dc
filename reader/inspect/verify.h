// Checks an index from end to end: every checksum, then each segment's structure, then every version of every
// document. It goes on after a problem, and its memory does not grow with the index.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "reader/storage/store.h"

namespace xylem::reader {

struct DamagedDocument {
  DocumentId id{};
  std::string name;                ///< empty if that cannot be read either
  std::vector<uint64_t> versions;  ///< those that cannot be read; empty if its history cannot
};

struct VerifyListener {
  /// A sentence that names the file. Each comes once.
  std::function<void(const std::string&)> problem;
  std::function<void(const DamagedDocument&)> document;
  /// Called often. It may throw to stop the check.
  std::function<void()> poll;
};

struct Verification {
  uint64_t segments = 0;
  uint64_t bytes = 0;
  uint64_t documents = 0;  ///< removed ones too
  uint64_t versions = 0;
  uint64_t problems = 0;
  uint64_t damaged_documents = 0;
};

/// Files are checked whole, and documents as far as `commit`.
Verification verify(const std::shared_ptr<const Store>& store, CommitNumber commit,
                    const VerifyListener& listener = {});

}  // namespace xylem::reader
