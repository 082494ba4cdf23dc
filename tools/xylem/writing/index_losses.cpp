#include "tools/xylem/writing/index_losses.h"

#include <fmt/core.h>

#include "formats/output/escape.h"
#include "tools/common/console.h"

namespace xylem::tools {
namespace {

constexpr size_t kNamedLosses = 20;

void print_names(std::string_view what, const std::vector<std::string>& names, size_t most) {
  for (size_t i = 0; i < std::min(most, names.size()); ++i)
    note(fmt::format("{} {}", what, formats::escape_name(names[i])));
  if (names.size() > most) note(fmt::format("{} {} more", what, with_commas(names.size() - most)));
}

}  // namespace

void print_losses(const InputReport& report) {
  print_names("removed", report.removed_names, kNamedLosses);
  print_names("replaced the edits to", report.replaced_edits, kNamedLosses);
  if (!report.replaced_edits.empty()) note("The edited versions stay; `xylem log INDEX DOC` lists them");
}

void print_planned_losses(const std::string& index, const std::vector<std::string>& inputs,
                          const Configuration& configuration, InputOptions input,
                          const WriterOptions& options) {
  if (!std::filesystem::exists(index)) return;
  input.commit_every = 0;
  Writer writer = Writer::create_or_open(index, configuration, options);
  const InputReport report = writer.add_files({inputs.begin(), inputs.end()}, input);
  print_names("would remove", report.removed_names, SIZE_MAX);
  print_names("would replace the edits to", report.replaced_edits, SIZE_MAX);
}

void require_some_document(const InputReport& report) {
  const uint64_t met = report.added + report.changed + report.unchanged + report.removed + report.done_before;
  if (met > 0 || report.skipped.empty()) return;
  for (const std::string& error : report.skipped) note("xylem: skipped " + error);
  throw Error(ErrorCode::bad_input,
              "every document was bad, so nothing was indexed; correct the errors above");
}

}  // namespace xylem::tools
