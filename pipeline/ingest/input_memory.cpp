#include "pipeline/ingest/input_memory.h"

#include <fmt/core.h>

namespace xylem::pipeline {

using namespace indexfmt;

namespace {

template <class Strings>
void put_list(std::string& out, const Strings& list) {
  put_varint(out, list.size());
  for (const std::string& item : list) put_string(out, item);
}

template <class Strings>
void read_list(ByteReader& in, Strings& list) {
  for (uint64_t count = in.count(); count > 0; --count) list.insert(list.end(), std::string(in.string()));
}

void complete_paths(std::vector<std::filesystem::path>& given, std::vector<std::string>& remembered,
                    std::string_view option, const formats::Warn& warn) {
  if (!given.empty()) {
    remembered.clear();
    for (const std::filesystem::path& path : given)
      remembered.push_back(std::filesystem::absolute(path).lexically_normal());
    return;
  }
  for (const std::string& path : remembered) {
    if (std::error_code ignored; std::filesystem::exists(path, ignored)) {
      given.emplace_back(path);
    } else if (warn) {
      warn(fmt::format("{0} {1} of an earlier run is gone; give {0} with its new place", option, path));
    }
  }
}

}  // namespace

InputMemory InputMemory::load(Workspace& workspace) {
  InputMemory memory;
  ByteReader in(workspace.catalog_writer().input_memory(), "the catalog");
  if (in.done()) return memory;
  read_list(in, memory.dtd_folders);
  read_list(in, memory.catalogs);
  read_list(in, memory.side_files);
  if (!in.done()) read_list(in, memory.packages);
  return memory;
}

bool InputMemory::store(Workspace& workspace) const {
  if (*this == load(workspace)) return false;
  std::string encoded;
  put_list(encoded, dtd_folders);
  put_list(encoded, catalogs);
  put_list(encoded, side_files);
  if (!packages.empty()) put_list(encoded, packages);
  workspace.catalog_writer().put_input_memory(encoded);
  return true;
}

InputOptions InputMemory::complete(InputOptions options, const formats::Warn& warn) {
  complete_paths(options.dtd_folders, dtd_folders, "--dtd-dir", warn);
  complete_paths(options.catalogs, catalogs, "--catalog", warn);
  return options;
}

void copy_input_memory(reader::Catalog& source, Workspace& target) {
  const std::optional<ByteReader> theirs = source.get(catalog_key::kInputMemory);
  if (theirs && target.catalog_writer().input_memory().empty())
    target.catalog_writer().put_input_memory(std::string(theirs->rest()));
}

}  // namespace xylem::pipeline
