// HTTP, by cpp-httplib, which only http.cpp includes.
#pragma once

#include "tools/serve/site.h"

namespace xylem::tools::serve {

/// Listens, tells `ready` the site's address, and serves until the program is ended. Throws if it cannot
/// listen.
void serve_http(Site& site, const std::string& host, std::optional<int> port,
                const std::function<void(const std::string& address)>& ready);

}  // namespace xylem::tools::serve
