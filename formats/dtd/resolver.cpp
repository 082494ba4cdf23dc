#include "formats/dtd/resolver.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <mutex>
#include <tuple>
#include <utility>

#include "formats/dtd/catalog.h"
#include "formats/dtd/local_file.h"
#include "formats/error.h"

namespace xylem::formats {
namespace fs = std::filesystem;
namespace {

/// A larger file is a document's content rather than a shared module, and is held only while it is in use.
constexpr size_t kLargestKeptFile = 4 << 20;

/// How many of their last components two paths have in common.
size_t common_tail(const fs::path& a, const fs::path& b) {
  size_t count = 0;
  for (auto i = a.end(), j = b.end(); i != a.begin() && j != b.begin() && *--i == *--j;) ++count;
  return count;
}

class DiskResolver : public Resolver {
 public:
  explicit DiskResolver(ResolverOptions options) : catalogs_(std::move(options.catalogs)) {
    std::error_code error;
    for (const fs::path& folder : options.input_folders) {
      allowed_.insert(fs::canonical(folder.empty() ? "." : folder, error));
    }
    for (const fs::path& folder : options.dtd_folders) {
      if (!fs::is_directory(folder, error)) {
        throw InputError(InputError::Kind::io, {folder.string()}, "not a folder; give one that holds DTDs");
      }
      dtd_folders_.push_back(fs::canonical(folder, error));
      allowed_.insert(dtd_folders_.back());
    }
  }

  Resource resolve(const ExternalId& id) override {
    const std::lock_guard lock(mutex_);
    const auto vouched = vouched_.find(id.base);
    const fs::path also_allowed = vouched == vouched_.end() ? fs::path() : vouched->second;
    const Request request{id.public_id, id.system_id, fs::path(id.base).parent_path(), id.base.empty(),
                          also_allowed};
    auto known = outcomes_.find(request);
    if (known == outcomes_.end()) known = outcomes_.emplace(request, locate(id, also_allowed)).first;

    Resource resource = known->second;
    if (resource.refusal.empty()) resource.text = text_of(resource.location);
    return resource;
  }

 private:
  /// All that the outcome of a reference depends on, so that the documents of a folder share it.
  using Request = std::tuple<std::string, std::string, std::string, bool, std::string>;

  Resource locate(const ExternalId& id, const fs::path& also_allowed) {
    if (const auto target = catalogs_.find(id)) {
      vouched_.emplace(target->file, target->folder);
      return {target->file};
    }

    const bool remote = is_remote(id.system_id);
    const fs::path path = path_of_reference(id.system_id);
    const fs::path folder = fs::path(id.base).parent_path();
    std::vector<fs::path> candidates;
    if (!remote && (path.is_absolute() || !id.base.empty())) candidates.push_back(folder / path);
    if (!remote && !id.base.empty()) candidates.push_back(folder / id.system_id);  // a name with a real `%`
    if ((remote || path.is_absolute()) && !id.base.empty()) candidates.push_back(folder / path.filename());
    for (const fs::path& namesake : namesakes(path)) candidates.push_back(namesake);

    bool outside = false;
    for (const fs::path& candidate : candidates) {
      const auto file = regular_file(candidate);
      if (!file) continue;
      if (lies_in(*file, also_allowed)) vouched_.emplace(*file, also_allowed);
      if (lies_in(*file, also_allowed) || is_allowed(*file)) return {*file};
      outside = true;
    }
    const char* cause = outside  ? "it lies outside the input's folder"
                        : remote ? "nothing is fetched"
                                 : "there is no such file";
    return {id.system_id, nullptr,
            fmt::format(
                "\"{}\" was not read, as {}; put a copy beside the file that names it, or give its folder "
                "with --dtd-dir or a catalog with --catalog",
                id.system_id, cause)};
  }

  bool is_allowed(fs::path path) const {
    while (path.has_relative_path()) {
      path = path.parent_path();
      if (allowed_.contains(path)) return true;
    }
    return false;
  }

  /// The files under the DTD folders with the name of `path`. Those whose folders match it too come first,
  /// so that `.../1.2/journal.dtd` finds its own edition among several.
  std::vector<fs::path> namesakes(const fs::path& path) {
    list_dtd_folders();
    const auto named = by_name_.find(path.filename());
    if (named == by_name_.end()) return {};
    std::vector<fs::path> files = named->second;
    std::ranges::stable_sort(files, std::greater(),
                             [&](const fs::path& file) { return common_tail(file, path); });
    return files;
  }

  void list_dtd_folders() {
    for (const fs::path& folder : std::exchange(dtd_folders_, {})) {
      std::set<fs::path> files;
      std::error_code error;
      fs::recursive_directory_iterator entry(folder, fs::directory_options::skip_permission_denied, error);
      for (; !error && entry != end(entry); entry.increment(error)) files.insert(entry->path());
      for (const fs::path& file : files) by_name_[file.filename()].push_back(file);
    }
  }

  std::shared_ptr<const std::string> text_of(const std::string& location) {
    auto text = texts_[location].lock();
    if (text) return text;
    texts_[location] = text = std::make_shared<const std::string>(read_text_file(location));
    if (text->size() <= kLargestKeptFile) kept_.push_back(text);
    return text;
  }

  std::mutex mutex_;
  Catalogs catalogs_;
  std::set<fs::path> allowed_;
  std::vector<fs::path> dtd_folders_;  ///< those not yet listed in `by_name_`
  std::map<std::string, std::vector<fs::path>> by_name_;
  std::map<std::string, fs::path> vouched_;  ///< for a file reached through a catalog, the tree open to it
  std::map<Request, Resource> outcomes_;     ///< without their texts
  std::map<std::string, std::weak_ptr<const std::string>> texts_;
  std::vector<std::shared_ptr<const std::string>> kept_;
};

}  // namespace

std::unique_ptr<Resolver> make_disk_resolver(ResolverOptions options) {
  return std::make_unique<DiskResolver>(std::move(options));
}

}  // namespace xylem::formats
