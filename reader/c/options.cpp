// Options go by name, so that a release can add one without a new function or a larger struct.
#include <fmt/core.h>

#include "reader/api/option_table.h"
#include "reader/c/handles.h"

using namespace xylem;
using namespace xylem::c;

namespace {

OptionsState copy_of(xylem_options* options) {
  if (options == nullptr) return {};
  const Use<OptionsState> state(options);
  if (*state->cancelled) throw Error(ErrorCode::cancelled, "the work was cancelled");
  return *state;
}

void bind_variable(xylem_options* options, const char* name, Value value) {
  Use<OptionsState>(options)->request.variables.insert_or_assign(given(name, "name"), std::move(value));
}

}  // namespace

SearchOptions xylem::c::cursor_options(xylem_options* options) {
  OptionsState state = copy_of(options);
  for (const auto& [name, value] : state.settings) {
    if (!reader::is_search_option(name))
      misuse(fmt::format("the option {} shapes a table; ask with xylem_ask()", name));
  }
  return std::move<SearchOptions&>(state.request);
}

Question xylem::c::question_with(const char* name, const char* subject, xylem_options* options) {
  const OptionsState state = copy_of(options);
  Question question(name, subject != nullptr ? subject : "");
  for (const auto& [variable, value] : state.request.variables) question.bind(variable, value);
  for (const auto& [option, value] : state.settings) {
    if (option != "var")
      question.set(option, value);  // it is among the variables, unless one was bound later
  }
  return question.cancel_when(state.request.cancelled);
}

xylem_status xylem_options_new(xylem_options** options) {
  return produce(options, [] {
    OptionsState state{{}, {}, std::make_shared<std::atomic<bool>>(false)};
    state.request.cancelled = [flag = state.cancelled] { return flag->load(); };
    return make_handle<xylem_options>(std::move(state));
  });
}

xylem_status xylem_set(xylem_options* options, const char* name, const char* value) {
  return guarded([&] {
    const Use<OptionsState> state(options);
    reader::set_option(state->request, given(name, "name"), given(value, "value"));
    state->settings.emplace_back(name, value);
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
