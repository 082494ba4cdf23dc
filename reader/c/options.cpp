// Options go by name, so that a release can add one without a new function or a larger struct.
#include <fmt/core.h>

#include <charconv>
#include <cmath>

#include "reader/c/handles.h"

using namespace xylem;
using namespace xylem::c;

namespace {

struct Setting {
  std::string_view name;
  std::string_view value;

  [[noreturn]] void refuse(std::string_view expected) const {
    misuse(fmt::format("the option {} takes {}, not '{}'", name, expected, value));
  }

  bool is_second_of(std::string_view first, std::string_view second) const {
    if (value != first && value != second) refuse(fmt::format("{} or {}", first, second));
    return value == second;
  }

  bool flag() const { return is_second_of("false", "true"); }

  template <class Number>
  Number parse(std::string_view expected) const {
    Number number{};
    const auto [end, error] = std::from_chars(value.begin(), value.end(), number);
    if (error != std::errc() || end != value.end()) refuse(expected);
    return number;
  }

  uint64_t count() const { return parse<uint64_t>("a whole number"); }

  double factor() const {
    const auto number = parse<double>("a number");
    if (!std::isfinite(number) || number < 0) refuse("a number from 0 up");
    return number;
  }

  std::pair<std::string, Setting> assignment() const {
    const size_t equals = value.find('=');
    if (equals == std::string_view::npos) refuse("NAME=VALUE");
    return {std::string(value.substr(0, equals)), {name, value.substr(equals + 1)}};
  }
};

void apply(const Setting& setting, SearchOptions& options) {
  const std::string_view name = setting.name;
  if (name == "doc") {
    options.documents.emplace_back(setting.value);
  } else if (name == "ns") {
    const auto [prefix, uri] = setting.assignment();
    options.namespaces[prefix] = uri.value;
  } else if (name == "strict-ns") {
    options.strict_namespaces = setting.flag();
  } else if (name == "limit-nesting") {
    options.nesting_limit = setting.count();
  } else if (name == "in") {
    options.in = setting.value;
  } else if (name == "focused") {
    options.focused = setting.flag();
  } else if (name == "model") {
    options.model = setting.is_second_of("bm25", "decay") ? Model::decay : Model::bm25;
  } else if (name == "limit") {
    options.limit = setting.count();
  } else if (name == "offset") {
    options.offset = setting.count();
  } else if (name == "weight") {
    const auto [pattern, weight] = setting.assignment();
    options.weights.emplace_back(pattern, weight.factor());
  } else if (name == "decay") {
    options.decay = setting.factor();
  } else if (name == "feedback") {
    options.feedback = setting.flag();
  } else if (name == "snippets") {
    options.snippets = setting.flag();
  } else {
    misuse(fmt::format("there is no option '{}'; xylem.h lists them", name));
  }
}

void bind_variable(xylem_options* options, const char* name, Value value) {
  Use<OptionsState>(options)->options.variables.insert_or_assign(given(name, "name"), std::move(value));
}

}  // namespace

xylem_status xylem_options_new(xylem_options** options) {
  return produce(options, [] {
    OptionsState state{{}, std::make_shared<std::atomic<bool>>(false)};
    state.options.cancelled = [flag = state.cancelled] { return flag->load(); };
    return make_handle<xylem_options>(std::move(state));
  });
}

xylem_status xylem_set(xylem_options* options, const char* name, const char* value) {
  return guarded([&] {
    apply({given(name, "name"), given(value, "value")}, Use<OptionsState>(options)->options);
  });
}

xylem_status xylem_bind_string(xylem_options* options, const char* name, const char* value) {
  return guarded([&] { bind_variable(options, name, std::string(given(value, "value"))); });
}

xylem_status xylem_bind_number(xylem_options* options, const char* name, double value) {
  return guarded([&] { bind_variable(options, name, value); });
}

xylem_status xylem_bind_boolean(xylem_options* options, const char* name, int value) {
  return guarded([&] { bind_variable(options, name, value != 0); });
}

xylem_status xylem_cancel(xylem_options* options) {
  return guarded([&] { Use<OptionsState>(options)->cancelled->store(true); });
}
