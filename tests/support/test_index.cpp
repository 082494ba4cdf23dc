#include "tests/support/test_index.h"

#include "pipeline/io/file_system.h"

namespace xylem::test {
namespace {

class UnsyncedFileSystem : public pipeline::FileSystem {
 public:
  std::unique_ptr<pipeline::WritableFile> create(const Path& file) override { return real().create(file); }
  void make_folder(const Path& folder) override { real().make_folder(folder); }
  void sync(const Path&) override {}
  void rename(const Path& from, const Path& to) override {
    // ext4 flushes a file that is renamed over another, which is a sync by another name.
    if (std::filesystem::is_regular_file(to)) real().remove(to);
    real().rename(from, to);
  }
  void remove(const Path& path) override { real().remove(path); }
};

}  // namespace

TestIndex::TestIndex(const std::string& toml, const std::string& policy) {
  configuration_.toml = toml;
  configuration_.policy = policy;
}

WriterOptions TestIndex::options() {
  static UnsyncedFileSystem file_system;
  WriterOptions options;
  options.threads = 1;
  options.memory = WriterOptions::kLeastMemory;
  options.file_system = &file_system;
  return options;
}

Writer& TestIndex::writer() {
  return writer_ ? *writer_ : writer_.emplace(Writer::create_or_open(path(), configuration_, options()));
}

void TestIndex::add(const Documents& documents) {
  for (const auto& [name, xml] : documents) writer().add(name, xml);
  writer().commit();
}

std::vector<std::string> TestIndex::edit(const std::string& document, const Edit& edit) {
  std::vector<std::string> labels = writer().edit(document, edit);
  writer().commit();
  return labels;
}

}  // namespace xylem::test
