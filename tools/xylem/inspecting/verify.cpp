#include "reader/inspect/verify.h"

#include <fmt/core.h>

#include "formats/output/escape.h"
#include "reader/api/access.h"
#include "tools/common/console.h"
#include "tools/common/reading.h"
#include "tools/xylem/command.h"

namespace xylem::tools {
namespace {

std::string describe(const reader::DamagedDocument& document) {
  std::string text = document.name.empty() ? fmt::format("document number {}", raw(document.id) + 1)
                                           : formats::escape_name(document.name);
  const char* separator = document.versions.size() == 1 ? ", version " : ", versions ";
  for (const uint64_t version : document.versions) {
    text.append(separator).append(std::to_string(version));
    separator = " ";
  }
  return text;
}

bool is_sound(const reader::Corpus& corpus) {
  const reader::VerifyListener listener{
      [](const std::string& problem) { note(problem); },
      [](const reader::DamagedDocument& document) { print("cannot be read: " + describe(document) + '\n'); }};
  const reader::Verification result = reader::verify(corpus.shared_store(), corpus.commit(), listener);
  const std::string name = formats::escape_name(corpus.store().name());
  if (result.problems == 0) {
    print(fmt::format("{} is sound: {} in {}, {}, {}\n", name, readable_size(result.bytes),
                      counted(result.segments, "segment"), counted(result.documents, "document"),
                      counted(result.versions, "version")));
  } else {
    print(fmt::format("{} has {}; {} of {} hit\n", name, counted(result.problems, "problem"),
                      with_commas(result.damaged_documents), counted(result.documents, "document")));
  }
  return result.problems == 0;
}

void run_verify(CommandLine& line) {
  IndexArguments index;
  index.declare(line);
  line.parse();

  std::string damaged;
  for (const auto& corpus : reader::Access::corpora(index.open())) {
    if (!is_sound(*corpus) && damaged.empty()) damaged = corpus->store().name();
  }
  flush_output();
  if (!damaged.empty()) indexfmt::throw_damaged(damaged, "see above");
}

const Command kVerify(Group::reading, "verify",
                      "Check every checksum and the structure, and name the documents hit",
                      "xylem verify plays.xylem\n"
                      "xylem verify plays.xylem --at first-edition",
                      run_verify);

}  // namespace
}  // namespace xylem::tools
