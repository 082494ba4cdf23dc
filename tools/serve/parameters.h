// The parameters of a request.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace xylem::tools::serve {

/// What follows the `?` of an address. Whatever is wrong with it is ErrorCode::usage.
class Parameters {
 public:
  /// `known` lists the names that may occur, as `q, limit, at`. An empty value counts as none.
  Parameters(std::string_view query, std::string_view known);

  bool has(const std::string& name) const { return values_.contains(name); }
  std::vector<std::string> all(const std::string& name) const;

  /// These refuse a name that is given twice.
  std::string text(const std::string& name, std::string_view otherwise = {}) const;
  std::string required(const std::string& name) const;
  uint64_t number(const std::string& name, uint64_t otherwise = 0) const;

 private:
  std::map<std::string, std::vector<std::string>> values_;
};

}  // namespace xylem::tools::serve
