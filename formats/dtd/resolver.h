// Finds the files that a document or schema names. Nothing is ever fetched.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

namespace xylem::formats {

struct ExternalId {
  std::string public_id;
  std::string system_id;
  std::string base;  ///< the location of the file that holds the reference; empty if it has none
};

struct Resource {
  std::string location;                     ///< for messages, and the base of references inside it
  std::shared_ptr<const std::string> text;  ///< UTF-8; null if the file was not read
  std::string refusal;                      ///< then: a sentence that names it, the cause and the remedy
};

class Resolver {
 public:
  virtual ~Resolver() = default;

  /// Safe to call from several threads.
  virtual Resource resolve(const ExternalId& id) = 0;
};

struct ResolverOptions {
  std::vector<std::filesystem::path> input_folders;  ///< references may lead anywhere below these
  std::vector<std::filesystem::path> dtd_folders;    ///< the same, and also searched by file name
  std::vector<std::filesystem::path> catalogs;       ///< OASIS XML catalogs
};

/// Reads each file once, and no file outside the given folders and the catalogs' targets.
std::unique_ptr<Resolver> make_disk_resolver(ResolverOptions options);

}  // namespace xylem::formats
