#include "tools/serve/site.h"

#include <arpa/inet.h>
#include <fmt/core.h>
#include <strings.h>

#include <algorithm>
#include <chrono>
#include <cmath>

#include "tools/common/console.h"

namespace xylem::tools::serve {
namespace {

using Clock = std::chrono::steady_clock;

struct File {
  std::string_view name, bytes;
};
constexpr File kPage[] = {
#include "embedded/page.inc"
};

std::string_view content_type_of(std::string_view file_name) {
  if (file_name.ends_with(".js")) return "text/javascript; charset=utf-8";
  if (file_name.ends_with(".css")) return "text/css; charset=utf-8";
  return file_name.ends_with(".svg") ? "image/svg+xml" : "text/html; charset=utf-8";
}

Reply page_file(std::string_view path) {
  for (const File& file : kPage) {
    if (path == (file.name == "index.html" ? "/" : '/' + std::string(file.name))) {
      return {200, content_type_of(file.name), std::string(file.bytes)};
    }
  }
  std::string known = "/";
  for (const Route& route : routes()) known.append(", ").append(route.path);
  return refusal(404, fmt::format("there is nothing at {}; the routes are {}", path, known));
}

int status_of(ErrorCode code) {
  switch (code) {
    case ErrorCode::usage:
    case ErrorCode::syntax:
    case ErrorCode::limit: return 400;
    case ErrorCode::not_found: return 404;
    default: return 500;
  }
}

double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

}  // namespace

Reply refusal(int status, std::string_view message) {
  return {.status = status, .body = to_json({{"error", message}})};
}

Site::Site(Arguments given)
    : given_(std::move(given)),
      index_name_(std::filesystem::weakly_canonical(given_.index).filename()),
      index_(Index::open(given_.index)) {
  given_.host_names.insert(given_.host_names.end(), {"localhost", given_.host});
  snapshot({});
}

Reply Site::answer(const Request& request) {
  if (!is_own_host(request.host)) {
    return refusal(
        403, fmt::format("this server does not answer to the name '{}'; use the address that it printed, "
                         "or start it with --allow-host NAME",
                         request.host));
  }
  if (request.method != "GET" && request.method != "HEAD")
    return refusal(405, "this site is read-only; use GET");
  try {
    return route(request);
  } catch (const Error& error) {
    if (error.code() == ErrorCode::cancelled) {
      return refusal(503,
                     fmt::format("the request was cancelled at the time limit of {} s; narrow it, or use the "
                                 "command line",
                                 given_.seconds));
    }
    if (status_of(error.code()) == 500) warn(error.what());
    return refusal(status_of(error.code()), error.what());
  } catch (const std::exception& error) {
    warn(error.what());
    return refusal(500, error.what());
  }
}

/// Another site can point a name of its own at this machine, and so read it through a visitor's browser. It
/// cannot do that with a numeric address.
bool Site::is_own_host(std::string_view header) const {
  const bool is_v6 = header.starts_with('[');
  const std::string name(is_v6 ? header.substr(1, header.find(']') - 1) : header.substr(0, header.find(':')));
  in6_addr address{};
  return inet_pton(is_v6 ? AF_INET6 : AF_INET, name.c_str(), &address) == 1 ||
         std::ranges::any_of(given_.host_names, [&](const std::string& own) {
           return strcasecmp(own.c_str(), name.c_str()) == 0;
         });
}

Snapshot Site::snapshot(const std::string& at) {
  const Index index = [this] {
    const std::lock_guard lock(index_mutex_);
    return index_ = index_.refreshed();
  }();
  const Snapshot newest = given_.at.empty() ? index.latest() : index.at(given_.at);
  Snapshot chosen = at.empty() ? newest : index.at(at);
  if (chosen.commit() <= newest.commit()) return chosen;
  throw Error(ErrorCode::not_found, fmt::format("this site ends at commit {}", newest.commit()));
}

Reply Site::route(const Request& request) {
  const std::string_view path = request.target.substr(0, request.target.find('?'));
  const auto found = std::ranges::find(routes(), path, &Route::path);
  if (found == routes().end()) return page_file(path);

  const Clock::time_point start = Clock::now();
  const Parameters parameters(request.target.substr(std::min(path.size() + 1, request.target.size())),
                              found->parameters);
  const Call call{parameters, index_name_, snapshot(parameters.text("at")),
                  [&] { return seconds_since(start) > given_.seconds || request.client_has_gone(); }};
  std::variant<Object, Download> work = found->work(call);
  if (auto* download = std::get_if<Download>(&work))
    return {.content_type = "application/octet-stream", .download = std::move(*download)};
  auto& answer = std::get<Object>(work);
  answer.insert(answer.begin(), {{"commit", call.snapshot.commit()},
                                 {"milliseconds", std::round(seconds_since(start) * 1e5) / 100}});
  return {.body = to_json(std::move(answer))};
}

}  // namespace xylem::tools::serve
