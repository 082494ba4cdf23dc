// OASIS XML Catalogs 1.1: maps from public and system identifiers to local files.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "formats/dtd/resolver.h"

namespace xylem::formats {

struct XmlElement;

/// Not thread-safe: catalogs that others name are read when a look-up first reaches them.
class Catalogs {
 public:
  struct Target {
    std::filesystem::path file;    ///< canonical, and a regular file
    std::filesystem::path folder;  ///< the tree that the catalog vouches for with it
  };

  /// Throws InputError if one of `files` is not a catalog. One that they name is passed over then.
  explicit Catalogs(std::vector<std::filesystem::path> files);

  /// System identifiers and URIs are looked up alike, since schema locations come as either.
  std::optional<Target> find(const ExternalId& id);

 private:
  enum class Rule { exact, rewrite, suffix, delegate, next };

  struct Entry {
    Rule rule = Rule::exact;
    bool for_public_id = false;
    bool yields_to_system_id = false;  ///< under `prefer="system"`
    std::string match;
    std::filesystem::path target;
  };

  /// What is left of a look-up: a delegation keeps only one of the identifiers.
  struct Query {
    std::string public_id;
    std::string system_id;
    std::set<std::filesystem::path> visited;
  };

  static void collect(const XmlElement& element, std::filesystem::path base, bool prefer_system,
                      std::vector<Entry>& entries);
  static std::vector<Entry> read_entries(const std::filesystem::path& file);
  const std::vector<Entry>& entries_of(const std::filesystem::path& file);
  std::optional<Target> search(const std::filesystem::path& file, Query& query, size_t depth);

  std::vector<std::filesystem::path> files_;
  std::map<std::filesystem::path, std::vector<Entry>> entries_;  ///< in the order in which they are tried
};

}  // namespace xylem::formats
