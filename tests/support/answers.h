// Asks an index about all that it holds, for tests that compare one state of it with another.
#pragma once

#include <map>
#include <memory>
#include <string>

#include "reader/storage/store.h"

namespace xylem::test {

using StorePointer = std::shared_ptr<const reader::Store>;

struct Answers {
  std::map<std::string, std::string> given;    ///< by question
  std::map<std::string, std::string> refused;  ///< the messages of those that threw xylem::Error

  bool operator==(const Answers&) const = default;
};

/// The log, paths, queries and searches as of `commit`, and the bytes, labels and attachments of every
/// version.
Answers ask_everything(const StorePointer& store, uint64_t commit);
inline Answers ask_everything(const StorePointer& store) {
  return ask_everything(store, store->manifest().head);
}

/// What `verify` finds, a problem a line.
std::string problems_of(const StorePointer& store);

/// `size` bytes that do not compress.
std::string noise(size_t size, uint64_t seed);

}  // namespace xylem::test
