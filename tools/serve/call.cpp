#include "tools/serve/call.h"

#include <fmt/core.h>

#include "formats/output/escape.h"

namespace xylem::tools::serve {
namespace {

constexpr uint64_t kMostRows = 1000;
constexpr uint64_t kMostTextBytes = 32'000'000;
constexpr uint64_t kMemory = uint64_t{64} << 20;

/// A search keeps every hit up to the last that is asked for.
constexpr uint64_t kMostSearchOffset = 100'000;

void check_page(const Parameters& parameters, std::string_view question, bool is_file) {
  if (!is_file && parameters.number("limit") > kMostRows)
    throw Error(ErrorCode::limit,
                fmt::format("limit may be {} at most; use offset for more rows", kMostRows));
  if (question != "search" && question != "words") return;
  if (parameters.number("limit") > kMostSearchOffset)
    throw Error(ErrorCode::limit,
                fmt::format("limit may be {} at most; use `xylem {}`", kMostSearchOffset, question));
  if (parameters.number("offset") > kMostSearchOffset)
    throw Error(ErrorCode::limit,
                fmt::format("offset may be {} at most; narrow the search", kMostSearchOffset));
}

}  // namespace

std::string Call::document_name() const { return formats::unescape_name(parameters.required("doc")); }

Document Call::document() const { return snapshot.document(document_name(), parameters.number("version")); }

bool Call::wants_csv() const {
  const std::string format = parameters.text("format", "json");
  if (format != "json" && format != "csv")
    throw Error(ErrorCode::usage, fmt::format("format takes json or csv, not '{}'", format));
  return format == "csv";
}

Question Call::question(std::string_view name) const {
  const bool is_file = wants_csv();
  check_page(parameters, name, is_file);
  Question asked(name);
  const QuestionInfo info = asked.info();
  asked.cancel_when(cancelled).limit_text(kMostTextBytes);
  if (info.subject == "q") {
    // Only a type id can stand in for the text.
    asked.set_subject(parameters.has("etid") ? parameters.text("q") : parameters.required("q"));
  } else {
    asked.set_subject(formats::unescape_name(parameters.text(std::string(info.subject))));
  }
  // A file has the rows and fields that the command prints.
  if (!is_file) asked.set("detail", "full");
  if (!is_file && name != "content") asked.set("limit", info.subject == "q" ? "10" : "100");
  for (const OptionInfo& option : info.options) {
    const std::string option_name(option.name);
    if (option.name == "memory") asked.set("memory", std::to_string(kMemory));
    if (option.name == "threads") asked.set("threads", "1");
    if (option.name == "clip" && !is_file) asked.set("clip", name == "diff" ? "65536" : "8192");
    if (!option.in_server || !parameters.has(option_name)) continue;
    for (const std::string& value :
         option.repeatable ? parameters.all(option_name) : std::vector{parameters.text(option_name)})
      set_typed_option(asked, option.name, value);
  }
  return asked;
}

std::string parameters_of(const QuestionInfo& question) {
  std::string names(question.subject);
  for (const OptionInfo& option : question.options) {
    if (option.in_server) names.append(names.empty() ? "" : ", ").append(option.name);
  }
  return names + ", at";
}

}  // namespace xylem::tools::serve
