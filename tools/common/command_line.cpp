#include "tools/common/command_line.h"

#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <charconv>
#include <cmath>

#include "tools/common/console.h"
#include "xylem/error.h"

namespace xylem::tools {
namespace {

// CLI11 gives meaning to words such as `-x` and `[a,b]`, which are ordinary queries and texts here. They pass
// it behind a byte that no word of a command line can hold.
constexpr char kLiteral = '\0';

std::string unmarked(std::string word) {
  std::erase(word, kLiteral);
  return word;
}

CLI::callback_t for_each_value(CommandLine::Handler handler) {
  return [handler = std::move(handler)](const CLI::results_t& values) {
    for (const std::string& value : values) handler(unmarked(value));
    return true;
  };
}

/// CLI11's own layout differs between its versions, and the later ones break the examples' lines.
class PlainHelp : public CLI::Formatter {
 public:
  std::string make_help(const CLI::App* app, std::string /*name*/,
                        CLI::AppFormatMode /*mode*/) const override {
    std::string usage = "Usage: " + app->get_name() + " [OPTIONS]";
    std::string positionals;
    std::string options;
    for (const CLI::Option* option : app->get_options()) {
      if (option->nonpositional()) {
        const std::string value = option->get_expected_min() > 0 ? " " + option->get_type_name() : "";
        options += entry(option->get_name(false, true) + value, option->get_description());
      } else {
        usage += " " + make_option_usage(option);
        positionals += entry(option->get_name(true, false), option->get_description());
      }
    }
    const std::string footer = app->get_footer();
    return fmt::format("{}\n{}\n{}{}\nOptions:\n{}\n{}{}", app->get_description(), usage,
                       positionals.empty() ? "" : "\nPositionals:\n", positionals, options, footer,
                       footer.empty() ? "" : "\n");
  }

 private:
  static std::string entry(const std::string& name, std::string_view description) {
    constexpr size_t kColumn = 30;
    const std::string next_line = '\n' + std::string(kColumn, ' ');
    std::string text = "  " + name;
    text += text.size() < kColumn ? std::string(kColumn - text.size(), ' ') : next_line;
    for (const char c : description) text += c == '\n' ? next_line : std::string(1, c);
    return text + '\n';
  }
};

/// Takes up to `most` of the lines, and gives them indented under a heading.
std::string take_examples(std::string_view& lines, std::string_view heading, size_t most) {
  std::string text(lines.empty() ? "" : heading);
  for (; most > 0 && !lines.empty(); --most) {
    const size_t end = std::min(lines.find('\n'), lines.size());
    text.append("\n  ").append(lines.substr(0, end));
    lines.remove_prefix(std::min(end + 1, lines.size()));
  }
  return text;
}

}  // namespace

struct CommandLine::Impl {
  CLI::App app;
  std::vector<std::string> words;
};

CommandLine::CommandLine(const std::string& name, const std::string& summary, const std::string& examples,
                         std::vector<std::string> words)
    : impl_(std::make_unique<Impl>()) {
  impl_->words = std::move(words);
  std::string_view left = examples;
  const std::string first = take_examples(left, "\n\nExamples:", 2);
  impl_->app.name(name)->description(summary + first + '\n')->allow_extras();
  impl_->app.footer(take_examples(left, "More examples:", SIZE_MAX));
  impl_->app.formatter(std::make_shared<PlainHelp>());
}

CommandLine::~CommandLine() = default;

void CommandLine::argument(const std::string& name, const std::string& help, Times times, Handler handler) {
  CLI::Option* option = impl_->app.add_option(name, for_each_value(std::move(handler)), help);
  option->required(times == Times::once || times == Times::at_least_once);
  if (times == Times::at_least_once || times == Times::any) option->expected(1, -1)->allow_extra_args();
}

void CommandLine::argument(const std::string& name, std::string& value, const std::string& help,
                           Times times) {
  argument(name, help, times, [&value](const std::string& word) { value = word; });
}

void CommandLine::argument(const std::string& name, std::vector<std::string>& values, const std::string& help,
                           Times times) {
  argument(name, help, times, [&values](const std::string& word) { values.push_back(word); });
}

void CommandLine::option(const std::string& names, const std::string& value_name, const std::string& help,
                         Handler handler) {
  impl_->app.add_option(names, for_each_value(std::move(handler)), help)
      ->type_name(value_name)
      ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
}

void CommandLine::option(const std::string& names, const std::string& value_name, std::string& value,
                         const std::string& help) {
  option(names, value_name, help, [&value](const std::string& word) { value = word; });
}

void CommandLine::option(const std::string& names, const std::string& value_name,
                         std::vector<std::string>& values, const std::string& help) {
  option(names, value_name, help, [&values](const std::string& word) { values.push_back(word); });
}

void CommandLine::option(const std::string& names, const std::string& value_name, uint64_t& value,
                         const std::string& help) {
  option(names, value_name, help,
         [&value, names](const std::string& word) { value = parse_count(word, names); });
}

void CommandLine::size_option(const std::string& names, uint64_t& bytes, const std::string& help) {
  option(names, "SIZE", help, [&bytes, names](const std::string& word) { bytes = parse_size(word, names); });
}

void CommandLine::flag(const std::string& names, bool& value, const std::string& help) {
  flag(names, help, [&value] { value = true; });
}

void CommandLine::flag(const std::string& names, const std::string& help, std::function<void()> handler) {
  impl_->app.add_flag_callback(names, std::move(handler), help);
}

void CommandLine::parse() {
  CLI::App& app = impl_->app;
  std::vector<std::string> reversed;
  bool only_arguments = false;
  for (const std::string& word : impl_->words) {
    if (word == "--" && !std::exchange(only_arguments, true)) continue;
    const bool is_long =
        word.starts_with("--") && word.size() > 2 && std::isalpha(static_cast<unsigned char>(word[2])) != 0;
    const bool is_short = word.size() == 2 && word[0] == '-' && app.get_option_no_throw(word) != nullptr;
    reversed.push_back(!only_arguments && (is_long || is_short) ? word : kLiteral + word);
  }
  std::ranges::reverse(reversed);
  const auto fail = [&](const std::string& problem) {
    usage_error(fmt::format("{}. See `{} --help`", problem, app.get_name()));
  };
  const auto refuse_extras = [&] {
    for (const std::string& word : app.remaining()) {
      if (word.starts_with("--")) fail(fmt::format("unknown option {}", word));
    }
  };
  try {
    app.parse(reversed);
  } catch (const CLI::CallForHelp&) {
    print(app.help());
    throw HelpShown();
  } catch (const CLI::ParseError& error) {
    refuse_extras();
    fail(error.what());
  }
  refuse_extras();
  if (app.remaining_size() > 0) {
    fail(fmt::format("unexpected argument '{}'; put quotes around one that has spaces",
                     unmarked(app.remaining().front())));
  }
}

void usage_error(const std::string& message) { throw Error(ErrorCode::usage, message); }

uint64_t parse_count(const std::string& text, std::string_view what) {
  uint64_t count = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), count);
  if (error != std::errc() || *end != '\0')
    usage_error(fmt::format("{} takes a whole number, not '{}'", what, text));
  return count;
}

double parse_real(const std::string& text, std::string_view what) {
  double number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || *end != '\0' || !std::isfinite(number)) {
    usage_error(fmt::format("{} takes a number, not '{}'", what, text));
  }
  return number;
}

uint64_t parse_size(const std::string& text, std::string_view what) {
  double number = 0;
  const auto [end, error] =
      std::from_chars(text.data(), text.data() + text.size(), number, std::chars_format::fixed);
  const std::string unit = CLI::detail::to_lower(end);
  const size_t power = unit.empty() || unit == "b" ? 0 : std::string_view("kmgt").find(unit[0]) + 1;
  const bool known_unit = power == 0 ? unit.empty() || unit == "b"
                                     : unit.size() == 1 || unit.substr(1) == "b" || unit.substr(1) == "ib";
  const double bytes = std::ldexp(number, static_cast<int>(10 * power));
  if (error != std::errc() || !known_unit || std::isnan(bytes) || bytes < 1 || bytes >= 0x1p60) {
    usage_error(fmt::format("{} takes a size such as 256M or 2G, not '{}'", what, text));
  }
  return static_cast<uint64_t>(bytes);
}

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view kSpace = " \t\r\n";
  text.remove_prefix(std::min(text.find_first_not_of(kSpace), text.size()));
  return text.substr(0, text.find_last_not_of(kSpace) + 1);
}

std::pair<std::string, std::string> parse_assignment(const std::string& text, std::string_view what) {
  const size_t equals = text.find('=');
  if (equals == std::string::npos) usage_error(fmt::format("{} takes NAME=VALUE, not '{}'", what, text));
  return {text.substr(0, equals), text.substr(equals + 1)};
}

}  // namespace xylem::tools
