// The routes under /api/. Their parameters and fields are a public promise, stated in docs/serve.md.
#pragma once

#include "tools/serve/call.h"

namespace xylem::tools::serve {

// corpus_routes.cpp
Object search(const Call& call);
Object query(const Call& call);
Object documents(const Call& call);
Object paths(const Call& call);

// history_routes.cpp
Object log(const Call& call);
Object diff(const Call& call);

// document_routes.cpp
Object children(const Call& call);
Object content(const Call& call);

/// Stored bytes, which are read only as the client takes them.
struct Download {
  std::string file_name;
  uint64_t size = 0;
  std::function<std::string(uint64_t offset, uint64_t bytes)> read;
};

Download get(const Call& call);

}  // namespace xylem::tools::serve
