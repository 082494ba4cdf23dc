// A command declares its arguments on a CommandLine, calls `parse`, and does its work. Wrong usage is
// ErrorCode::usage, which ends the program with status 2.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace xylem::tools {

/// Thrown by `parse` once it has printed the help.
struct HelpShown {};

class CommandLine {
 public:
  using Handler = std::function<void(const std::string&)>;
  enum class Times { once, at_most_once, at_least_once, any };

  /// `examples` are command lines, one a line. The help begins with the first two, and ends with any others.
  CommandLine(const std::string& name, const std::string& summary, const std::string& examples,
              std::vector<std::string> words);
  ~CommandLine();

  /// A word that begins with one `-`, and is no option of the command, is an ordinary argument.
  void argument(const std::string& name, const std::string& help, Times times, Handler handler);
  void argument(const std::string& name, std::string& value, const std::string& help,
                Times times = Times::once);
  void argument(const std::string& name, std::vector<std::string>& values, const std::string& help,
                Times times = Times::at_least_once);

  /// `names` is as `--limit` or `-m,--message`. `handler` is called for each use.
  void option(const std::string& names, const std::string& value_name, const std::string& help,
              Handler handler);
  void option(const std::string& names, const std::string& value_name, std::string& value,
              const std::string& help);
  void option(const std::string& names, const std::string& value_name, std::vector<std::string>& values,
              const std::string& help);
  void option(const std::string& names, const std::string& value_name, uint64_t& value,
              const std::string& help);
  void size_option(const std::string& names, uint64_t& bytes, const std::string& help);
  void flag(const std::string& names, bool& value, const std::string& help);
  void flag(const std::string& names, const std::string& help, std::function<void()> handler);

  void parse();

 private:
  struct Impl;
  std::unique_ptr<Impl> impl_;
};

[[noreturn]] void usage_error(const std::string& message);

/// `what` names the option or argument in an error.
uint64_t parse_count(const std::string& text, std::string_view what);
double parse_real(const std::string& text, std::string_view what);

/// Bytes, with an optional K, M, G or T for powers of 1024.
uint64_t parse_size(const std::string& text, std::string_view what);

/// Without white space at either end.
std::string_view trimmed(std::string_view text);

/// Splits NAME=VALUE.
std::pair<std::string, std::string> parse_assignment(const std::string& text, std::string_view what);

}  // namespace xylem::tools
