#include "tools/serve/http.h"

#include <fmt/core.h>
#include <httplib.h>
#include <poll.h>

#include <array>
#include <chrono>

#include "tools/common/console.h"

namespace xylem::tools::serve {
namespace {

using Clock = std::chrono::steady_clock;
using namespace std::chrono_literals;

constexpr int kUsualPort = 8080;
constexpr size_t kThreads = 64;
constexpr size_t kMostRequestBytes = size_t{64} << 10;
constexpr uint64_t kDownloadPieceBytes = uint64_t{256} << 10;
constexpr auto kTimeToAsk = 5s;
constexpr auto kTimeToTake = 30s;

/// One request and its reply. cpp-httplib's own stream would read a request of any length for any time, and
/// keep a thread for each idle client.
class Connection : public httplib::Stream {
 public:
  explicit Connection(socket_t socket) : socket_(socket) {}
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;

  /// Closing with input unread would reset the connection, and the client might lose a refusal.
  ~Connection() override {
    shutdown(socket_, SHUT_WR);
    const Clock::time_point deadline = Clock::now() + 1s;
    while (wait_for(POLLIN, deadline) && recv(socket_, buffer_.data(), buffer_.size(), 0) > 0) continue;
    close(socket_);
  }

  /// Cheap enough to ask in a loop, and from any thread.
  bool client_has_gone() {
    const Clock::time_point now = Clock::now();
    if (now < next_look_.load()) return gone_;
    next_look_ = now + 20ms;
    pollfd watched{socket_, POLLRDHUP, 0};
    return gone_ = poll(&watched, 1, 0) > 0;
  }

  bool is_readable() const override { return !unread_.empty() || wait_for(POLLIN, asked_by_); }

  // Which of these cpp-httplib asks for depends on its version.
#ifdef __clang__
#pragma clang diagnostic ignored "-Winconsistent-missing-override"
#endif
  // NOLINTBEGIN(modernize-use-override)
  bool is_writable() const { return wait_for(POLLOUT, Clock::now() + kTimeToTake); }
  bool wait_readable() const { return is_readable(); }
  bool wait_writable() const { return is_writable(); }
  time_t duration() const { return 0; }  // only for a limit that is not set
  // NOLINTEND(modernize-use-override)

  ssize_t read(char* bytes, size_t size) override {
    if (unread_.empty() && escape_.empty()) {
      if (received_ >= kMostRequestBytes || !is_readable()) return -1;
      const ssize_t got = recv(socket_, buffer_.data(), buffer_.size(), 0);
      if (got <= 0) return got;
      unread_ = {buffer_.data(), static_cast<size_t>(got)};
      received_ += unread_.size();
    }
    if (part_ != Part::rest) return read_request_line(bytes);
    size = unread_.copy(bytes, size);
    unread_.remove_prefix(size);
    return static_cast<ssize_t>(size);
  }

  ssize_t write(const char* bytes, size_t size) override {
    for (std::string_view rest(bytes, size); !rest.empty();) {
      const ssize_t sent =
          is_writable() ? send(socket_, rest.data(), rest.size(), MSG_NOSIGNAL | MSG_DONTWAIT) : -1;
      if (sent < 0) return -1;
      rest.remove_prefix(static_cast<size_t>(sent));
    }
    return static_cast<ssize_t>(size);
  }

  // Nothing here depends on who asks.
  void get_remote_ip_and_port(std::string&, int&) const override {}
  void get_local_ip_and_port(std::string&, int&) const override {}
  socket_t socket() const override { return socket_; }

 private:
  enum class Part { path, query, rest };

  /// Gives one byte. A `?` inside a query is legal (RFC 3986), but cpp-httplib refuses it, so it is escaped.
  ssize_t read_request_line(char* byte) {
    if (escape_.empty() && part_ == Part::query && unread_[0] == '?') {
      escape_ = "%3F";
      unread_.remove_prefix(1);
    }
    std::string_view& from = escape_.empty() ? unread_ : escape_;
    *byte = from[0];
    from.remove_prefix(1);
    part_ = *byte == '\n' ? Part::rest : *byte == '?' ? Part::query : part_;
    return 1;
  }

  bool wait_for(short event, Clock::time_point deadline) const {
    const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline - Clock::now()).count();
    pollfd watched{socket_, event, 0};
    return left > 0 && poll(&watched, 1, static_cast<int>(left)) > 0;
  }

  socket_t socket_;
  Clock::time_point asked_by_ = Clock::now() + kTimeToAsk;
  std::array<char, 4096> buffer_{};
  std::string_view unread_;
  Part part_ = Part::path;   ///< of the request, where reading stands
  std::string_view escape_;  ///< what is left of one that stands for a byte
  size_t received_ = 0;
  std::atomic<Clock::time_point> next_look_ = Clock::now() + 20ms;
  std::atomic<bool> gone_ = false;
};

/// cpp-httplib gives a handler no way to its stream.
thread_local Connection* current_connection = nullptr;

std::string percent_encoded(std::string_view text) {
  std::string encoded;
  for (const unsigned char c : text) {
    encoded += std::isalnum(c) != 0 || c == '.' || c == '-' ? std::string(1, static_cast<char>(c))
                                                            : fmt::format("%{:02X}", c);
  }
  return encoded;
}

void send_download(const Download& download, httplib::Response& response) {
  response.set_content_provider(
      download.size, "application/octet-stream",
      [download](size_t offset, size_t left, httplib::DataSink& sink) {
        try {
          const std::string piece = download.read(offset, std::min<uint64_t>(left, kDownloadPieceBytes));
          return sink.write(piece.data(), piece.size());
        } catch (const std::exception& error) {
          warn(error.what());  // The status has been sent; the client sees too few bytes.
          return false;
        }
      });
}

void send_reply(const Reply& reply, httplib::Response& response) {
  response.status = reply.status;
  if (reply.status == 405) response.set_header("Allow", "GET, HEAD");
  if (reply.download) {
    response.set_header("Content-Disposition",
                        "attachment; filename*=UTF-8''" + percent_encoded(reply.download->file_name));
    if (reply.download->size > 0) return send_download(*reply.download, response);
  }
  response.set_content(reply.body, std::string(reply.content_type));
}

/// Explains what cpp-httplib refuses by itself.
void explain_refusal(const httplib::Request&, httplib::Response& response) {
  if (!response.body.empty()) return;
  const std::string_view why = response.status == 414 ? "the address is over 8 KB; shorten the query"
                                                      : "the request is malformed, or over 64 KB";
  send_reply(refusal(response.status, why), response);
}

class Server : public httplib::Server {
 public:
  explicit Server(Site& site) {
    new_task_queue = [] { return new httplib::ThreadPool(kThreads); };
    set_tcp_nodelay(true);
    // The default, SO_REUSEPORT, would let two servers share a port and answer by turns.
    set_socket_options([](socket_t socket) {
      const int yes = 1;
      setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
    });
    set_default_headers(
        {{"Content-Security-Policy",
          "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
          "form-action 'self'; base-uri 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"},
         {"Cache-Control", "no-cache"},
         {"Cross-Origin-Resource-Policy", "same-origin"},
         {"Referrer-Policy", "no-referrer"},
         {"X-Content-Type-Options", "nosniff"}});
    set_error_handler(Handler(explain_refusal));
    set_pre_routing_handler([&site](const httplib::Request& request, httplib::Response& response) {
      send_reply(site.answer({request.method, request.get_header_value("Host"), request.target,
                              [connection = current_connection] { return connection->client_has_gone(); }}),
                 response);
      return HandlerResponse::Handled;
    });
  }

  /// Port 0 is any. Gives the port, or a negative number.
  int take_port(const std::string& host, int port) {
    const int taken = port == 0 ? bind_to_any_port(host) : bind_to_port(host, port) ? port : -1;
    if (taken >= 0) ::listen(svr_sock_, SOMAXCONN);  // The library queues only five clients.
    return taken;
  }

 private:
  bool process_and_close_socket(socket_t socket) override {
    Connection connection(socket);
    current_connection = &connection;
    const bool served = process_one(*this, connection, [](httplib::Request& request) {
      // The library compresses at Brotli's highest level, which takes far longer than any search.
      request.headers.erase("Accept-Encoding");
      request.ranges.clear();
    });
    current_connection = nullptr;
    return served;
  }

  /// Later versions of cpp-httplib also take the addresses of both ends.
  template <typename Self>
  static bool process_one(Self& self, Connection& connection, void (*prepare)(httplib::Request&)) {
    bool closed = false;
    if constexpr (requires { self.process_request(connection, true, closed, prepare); }) {
      return self.process_request(connection, true, closed, prepare);
    } else {
      return self.process_request(connection, "", 0, "", 0, true, closed, prepare);
    }
  }
};

}  // namespace

void serve_http(Site& site, const std::string& host, std::optional<int> port,
                const std::function<void(const std::string& address)>& ready) {
  Server server(site);
  int taken = server.take_port(host, port.value_or(kUsualPort));
  if (taken < 0 && !port) taken = server.take_port(host, 0);
  if (taken < 0) {
    throw Error(ErrorCode::io,
                fmt::format("cannot listen on port {} of {}: the port is taken or reserved, or the address "
                            "is not this machine's. Try another --port or --host",
                            port.value_or(kUsualPort), host));
  }
  ready(fmt::format("http://{}:{}/", host.find(':') == std::string::npos ? host : '[' + host + ']', taken));
  if (!server.listen_after_bind()) throw Error(ErrorCode::io, "the system stopped handing over connections");
}

}  // namespace xylem::tools::serve
