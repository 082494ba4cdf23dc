// What parsers keep beyond one file, so that a DTD is read once and a small file costs no allocations.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "formats/dtd/resolver.h"
#include "pipeline/source/parsing/diagnostics.h"
#include "pipeline/source/prolog/doctype.h"
#include "pipeline/source/records/record_rules.h"
#include "pipeline/source/source_options.h"

namespace xylem::pipeline {

/// What the parser threads of one run share.
struct ParserSetup {
  /// Throws InputError for options that make no sense.
  ParserSetup(SourceOptions source_options, std::vector<std::filesystem::path> input_folders);

  const SourceOptions options;
  const RecordRules records;
  const std::optional<std::string> forced_encoding;
  const std::unique_ptr<formats::Resolver> resolver;
  DoctypeCache doctypes;
  Warnings warnings;
};

/// What one parser thread uses again from file to file.
struct ParserKit {
  Window window;
  MarkupScanner scanner;
};

}  // namespace xylem::pipeline
