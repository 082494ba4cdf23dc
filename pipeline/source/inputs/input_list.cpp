#include "pipeline/source/inputs/input_list.h"

#include <fmt/core.h>
#include <sys/stat.h>

#include <algorithm>
#include <cassert>
#include <cerrno>
#include <deque>
#include <set>
#include <unordered_map>

#include "formats/error.h"
#include "formats/input/file_kind.h"

namespace xylem::pipeline {
namespace {

namespace fs = std::filesystem;
using formats::InputError;

/// The same for every path to a file.
using Identity = std::pair<dev_t, ino_t>;

[[noreturn]] void refuse(InputError::Kind kind, const fs::path& path, const std::string& problem) {
  throw InputError(kind, {path.string()}, problem);
}

std::string document_name(std::string_view path) {
  return std::string(formats::without_compression_suffix(path));
}

class FolderWalk {
 public:
  FolderWalk(const formats::NameFilter& filter, const fs::path& index) : filter_(filter) {
    struct stat status {};
    if (stat(index.c_str(), &status) == 0) entered_.emplace(status.st_dev, status.st_ino);
  }

  /// In byte order of their names, which are their paths under `folder`.
  std::vector<InputFile> files_under(const fs::path& folder) {
    // Links come last, so that a folder that can be reached both ways goes by its own name.
    for (real_.push_back({folder, ""}); !real_.empty() || !linked_.empty();) {
      auto& queue = real_.empty() ? linked_ : real_;
      const Folder next = std::move(queue.front());
      queue.pop_front();
      list(next);
    }
    std::ranges::sort(files_, [](const InputFile& a, const InputFile& b) {
      return std::tie(a.name, a.path.native()) < std::tie(b.name, b.path.native());
    });
    return std::move(files_);
  }

  uint64_t passed_over() const { return passed_over_; }

 private:
  struct Folder {
    fs::path path;
    std::string prefix;
  };

  void list(const Folder& folder) {
    struct stat status {};
    if (stat(folder.path.c_str(), &status) == 0 && !entered_.emplace(status.st_dev, status.st_ino).second)
      return;
    std::error_code error;
    std::vector<fs::directory_entry> entries;
    for (fs::directory_iterator at(folder.path, error); !error && at != end(at); at.increment(error)) {
      entries.push_back(*at);
    }
    if (error) {
      refuse(InputError::Kind::io, folder.path,
             fmt::format("the folder cannot be read: {}; check its permissions", error.message()));
    }
    std::ranges::sort(entries, {},
                      [](const auto& entry) -> const std::string& { return entry.path().native(); });
    for (const fs::directory_entry& entry : entries)
      visit(entry, folder.prefix + entry.path().filename().native());
  }

  void visit(const fs::directory_entry& entry, const std::string& name) {
    std::error_code error;
    if (entry.is_directory(error)) {
      (entry.is_symlink(error) ? linked_ : real_).push_back({entry.path(), name + '/'});
    } else if (!filter_.takes(name) || entry.is_other(error) ||
               error == std::errc::too_many_symbolic_link_levels) {
      ++passed_over_;
    } else {
      // A link to nothing is listed, to be reported like any file that cannot be read.
      const uint64_t size = entry.file_size(error);
      files_.push_back({entry.path(), document_name(name), error ? 0 : size});
    }
  }

  const formats::NameFilter& filter_;
  std::set<Identity> entered_;
  std::deque<Folder> real_;
  std::deque<Folder> linked_;
  std::vector<InputFile> files_;
  uint64_t passed_over_ = 0;
};

/// The path of `input` under `base`; empty if they are the same.
std::string path_under(const fs::path& base, const fs::path& input) {
  const auto leaves = [](const fs::path& path) { return path.empty() || *path.begin() == ".."; };
  fs::path relative =
      fs::absolute(input).lexically_normal().lexically_relative(fs::absolute(base).lexically_normal());
  std::error_code error;
  if (leaves(relative)) relative = fs::relative(input, base, error);
  if (leaves(relative)) {
    refuse(InputError::Kind::usage, input,
           fmt::format("it does not lie under --base {}; give a base above all inputs", base.string()));
  }
  std::string text = relative == "." ? "" : relative.string();
  if (text.ends_with('/')) text.pop_back();
  return text;
}

void add_folder(const fs::path& folder, const InputSelection& selection, InputList& list) {
  const formats::NameFilter filter(selection.include);
  FolderWalk walk(filter, selection.index);
  std::vector<InputFile> files = walk.files_under(folder);
  if (files.empty()) {
    refuse(InputError::Kind::io, folder,
           walk.passed_over() == 0
               ? "the folder is empty; give one that holds XML files"
               : fmt::format("none of the folder's {} files is named {}; choose others with --include",
                             walk.passed_over(), filter.describe()));
  }
  const std::string prefix = selection.base.empty() ? "" : path_under(selection.base, folder);
  for (InputFile& file : files) {
    if (!prefix.empty()) file.name.insert(0, prefix + '/');
    list.files.push_back(std::move(file));
  }
  list.passed_over += walk.passed_over();
  list.folders.push_back(folder);
}

void add_input(const fs::path& input, const InputSelection& selection, InputList& list) {
  if (input.native() == "-") return list.files.push_back({input, "stdin"});
  struct stat status {};
  if (stat(input.c_str(), &status) != 0) {
    refuse(InputError::Kind::io, input, std::generic_category().message(errno) + "; check the path");
  }
  if (S_ISDIR(status.st_mode)) return add_folder(input, selection, list);
  const std::string name =
      selection.base.empty() ? input.filename().string() : path_under(selection.base, input);
  const bool is_regular = S_ISREG(status.st_mode);
  list.files.push_back({input, document_name(name), is_regular ? static_cast<uint64_t>(status.st_size) : 0});
  if (is_regular) list.folders.push_back(input.has_parent_path() ? input.parent_path() : ".");
}

void check_names(const std::vector<InputFile>& files) {
  std::unordered_map<std::string_view, const InputFile*> owners;
  for (const InputFile& file : files) {
    if (formats::has_archive_suffix(file.name)) continue;  // its members have the names
    const auto [owner, is_new] = owners.emplace(file.name, &file);
    if (is_new) continue;
    refuse(
        InputError::Kind::io, file.path,
        fmt::format(
            "it would have the same name, {}, as {}; leave one out, or name them by their paths with --base",
            file.name, owner->second->path.string()));
  }
}

/// A file belongs to the slice that its middle byte lies in.
void keep_shard(std::vector<InputFile>& files, unsigned shard, unsigned shards) {
  assert(1 <= shard && shard <= shards);
  uint64_t total = 0;
  for (const InputFile& file : files) total += file.size + 1;
  const uint64_t slice = (total + shards - 1) / shards;
  uint64_t before = 0;
  std::vector<InputFile> kept;
  for (InputFile& file : files) {
    const uint64_t middle = before + file.size / 2;
    before += file.size + 1;
    if (middle / slice == shard - 1) kept.push_back(std::move(file));
  }
  files = std::move(kept);
}

}  // namespace

InputList list_inputs(const InputSelection& selection) {
  if (selection.shard < 1 || selection.shard > selection.shards) {
    refuse(InputError::Kind::usage, {}, "--shard I/N needs an I from 1 to N");
  }
  InputList list;
  for (const fs::path& input : selection.inputs) add_input(input, selection, list);
  if (!selection.name.empty()) {
    if (list.files.size() != 1)
      refuse(InputError::Kind::usage, {}, "--name names one file; leave it out for several");
    list.files[0].name = selection.name;
  }
  if (!selection.base.empty()) list.folders.push_back(selection.base);
  std::ranges::sort(list.folders);
  list.folders.erase(std::unique(list.folders.begin(), list.folders.end()), list.folders.end());
  if (!selection.allow_equal_names) check_names(list.files);
  if (selection.shards > 1) keep_shard(list.files, selection.shard, selection.shards);
  return list;
}

}  // namespace xylem::pipeline
