// The routes under /api/. Their parameters and fields are a public promise, stated in docs/serve.md.
//
// Each question of the library has a route of its name, which takes its options and gives its rows. Only
// those that answer with more than that have code of their own.
#pragma once

#include <string>
#include <variant>
#include <vector>

#include "tools/serve/call.h"

namespace xylem::tools::serve {

/// Stored bytes, which are read only as the client takes them.
struct Download {
  std::string file_name;
  uint64_t size = 0;
  std::function<std::string(uint64_t offset, uint64_t bytes)> read;
};

struct Route {
  std::string path;
  std::string parameters;  ///< as `q, limit, at`
  std::function<std::variant<Object, Download>(const Call&)> work;
};

const std::vector<Route>& routes();

// document_routes.cpp
Object children(const Call& call);
Object content(const Call& call);
Download get(const Call& call);

}  // namespace xylem::tools::serve
