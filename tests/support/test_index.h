// A small index that a test writes and reads.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "tests/support/scratch.h"
#include "xylem/writer.h"

namespace xylem::test {

/// An index in a scratch folder. It skips the syncs, which only the crash tests care about.
class TestIndex {
 public:
  using Documents = std::vector<std::pair<std::string, std::string>>;

  /// `toml` is the configuration.
  explicit TestIndex(const std::string& toml = {}, const std::string& policy = {});

  std::filesystem::path path() const { return scratch_ / "index"; }
  const Scratch& scratch() const { return scratch_; }

  /// It stays open, and so holds the lock, until `close`.
  Writer& writer();
  void close() { writer_.reset(); }

  /// Adds or revises (name, XML) documents in one commit, which is one more segment until segments are
  /// merged.
  void add(const Documents& documents);
  void add(const std::string& name, const std::string& xml) { add({{name, xml}}); }

  /// One edit in one commit.
  std::vector<std::string> edit(const std::string& document, const Edit& edit);

  Snapshot latest() const { return Index::open(path()).latest(); }
  Snapshot at(uint64_t commit) const { return Index::open(path()).at(commit); }

  /// Options with the same quick file system.
  static WriterOptions options();

 private:
  Scratch scratch_;
  Configuration configuration_;
  std::optional<Writer> writer_;
};

}  // namespace xylem::test
