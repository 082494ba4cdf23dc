// The site as a function from a request to a reply. It knows nothing of sockets.
#pragma once

#include <mutex>
#include <optional>

#include "tools/serve/arguments.h"
#include "tools/serve/routes.h"

namespace xylem::tools::serve {

struct Request {
  std::string_view method;
  std::string host;  ///< the Host header
  std::string_view target;
  std::function<bool()> client_has_gone;
};

struct Reply {
  int status = 200;
  std::string_view content_type = "application/json";
  std::string body;
  std::optional<Download> download;  ///< in place of `body`
};

Reply refusal(int status, std::string_view message);

/// Safe to share between threads.
class Site {
 public:
  /// Throws if the index, or the commit to serve, cannot be opened.
  explicit Site(Arguments given);

  Reply answer(const Request& request);

 private:
  bool is_own_host(std::string_view header) const;
  Snapshot snapshot(const std::string& at);
  Reply route(const Request& request);

  Arguments given_;
  std::string index_name_;
  std::mutex index_mutex_;
  Index index_;
};

}  // namespace xylem::tools::serve
