#include "tools/common/console.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <ctime>
#include <mutex>
#include <new>
#include <utility>

#include "formats/error.h"
#include "formats/output/descriptor.h"
#include "formats/output/escape.h"
#include "tools/common/command_line.h"
#include "xylem/error.h"

namespace xylem::tools {
namespace {

using formats::write_all;

constexpr size_t kBufferBytes = size_t{32} << 10;
constexpr std::string_view kClearLine = "\r\x1b[K";

std::string buffered;
std::string unfinished;  // for a terminal: what may be the start of a character
std::mutex error_mutex;
bool status_is_shown = false;

[[noreturn]] void throw_output_error() {
  throw Error(ErrorCode::io, fmt::format("cannot write the output: {}", std::strerror(errno)));
}

void write_output(std::string_view bytes) {
  if (write_all(STDOUT_FILENO, bytes)) return;
  if (errno == EPIPE) _exit(0);
  throw_output_error();
}

/// A program that prints nothing may have been started without an output.
void close_output() {
  if (!formats::Descriptor(STDOUT_FILENO).close() && errno != EBADF) throw_output_error();
}

void print_raw(std::string_view bytes) {
  if (buffered.size() + bytes.size() < kBufferBytes) {
    buffered.append(bytes);
    return;
  }
  write_output(std::exchange(buffered, {}));
  write_output(bytes);
}

/// Prints so many bytes of `unfinished`.
void print_guarded(size_t size) {
  std::string ready = unfinished.substr(0, size);
  unfinished.erase(0, size);
  std::erase(ready, '\r');
  print_raw(formats::terminal_safe(ready, true));
}

void write_error(std::string_view text, bool is_status) {
  const std::lock_guard lock(error_mutex);
  if (std::exchange(status_is_shown, is_status && !text.empty())) write_all(STDERR_FILENO, kClearLine);
  write_all(STDERR_FILENO, text);
}

/// Reading a mapped file that another program has cut short, or that the disk cannot deliver, raises SIGBUS.
extern "C" void on_bus_error(int) {
  constexpr std::string_view kMessage =
      "xylem: an index file was cut short, or its disk failed, while it was being read\n";
  std::ignore = write(STDERR_FILENO, kMessage.data(), kMessage.size());
  _exit(1);
}

int fail(std::string_view message, int status) {
  write_all(STDOUT_FILENO, buffered);
  note(fmt::format("xylem: {}", message));
  return status;
}

}  // namespace

void print(std::string_view bytes) {
  if (!output_is_terminal()) return print_raw(bytes);
  unfinished.append(bytes);
  const auto last_ascii =
      std::find_if(unfinished.rbegin(), unfinished.rend(), [](char c) { return (c & 0x80) == 0; });
  print_guarded(static_cast<size_t>(unfinished.rend() - last_ascii));
}

void print_styled(std::string_view style, std::string_view text) {
  if (!use_colour()) return print(text);
  print_guarded(unfinished.size());
  print_raw(fmt::format("\x1b[{}m{}\x1b[0m", style, formats::terminal_safe(text)));
}

void flush_output() {
  print_guarded(unfinished.size());
  write_output(std::exchange(buffered, {}));
}

void note(std::string_view message) { write_error(formats::terminal_safe(message, true) + '\n', false); }
void warn(std::string_view message) { note(fmt::format("xylem: warning: {}", message)); }

void show_status(std::string_view line) {
  if (errors_are_terminal()) write_error(line, true);
}

bool output_is_terminal() {
  static const bool is_terminal = isatty(STDOUT_FILENO) != 0;
  return is_terminal;
}

bool errors_are_terminal() { return isatty(STDERR_FILENO) != 0; }

bool use_colour() {
  const char* refused = std::getenv("NO_COLOR");
  return output_is_terminal() && (refused == nullptr || *refused == '\0');
}

std::string with_commas(uint64_t number) {
  std::string text = std::to_string(number);
  for (size_t at = text.size(); at > 3; at -= 3) text.insert(at - 3, 1, ',');
  return text;
}

std::string counted(uint64_t number, std::string_view noun) {
  return fmt::format("{} {}{}", with_commas(number), noun, number == 1 ? "" : "s");
}

std::string readable_size(uint64_t bytes) {
  if (bytes < 1000) return fmt::format("{} B", bytes);
  auto size = static_cast<double>(bytes) / 1000;
  std::string_view units = "kMGTPE";
  for (; size >= 999.95; size /= 1000) units.remove_prefix(1);
  return fmt::format("{:.1f} {}B", size, units.front());
}

int run_program(const std::function<void()>& work) {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  std::signal(SIGBUS, on_bus_error);
  try {
    try {
      work();
    } catch (const HelpShown&) {
      // The help is all that was asked for.
    }
    flush_output();
    close_output();
    return 0;
  } catch (const Error& error) {
    return fail(error.what(), error.code() == ErrorCode::usage || error.code() == ErrorCode::syntax ? 2 : 1);
  } catch (const formats::InputError& error) {
    return fail(error.what(), error.kind() == formats::InputError::Kind::usage ? 2 : 1);
  } catch (const std::bad_alloc&) {
    return fail("out of memory; a writing command takes less with a smaller --memory", 1);
  } catch (const std::exception& error) {
    return fail(error.what(), 1);
  }
}

}  // namespace xylem::tools
