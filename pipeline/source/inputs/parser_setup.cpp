#include "pipeline/source/inputs/parser_setup.h"

#include "formats/text/encoding.h"

namespace xylem::pipeline {
namespace {

std::optional<std::string> encoding_named(const std::string& label) {
  if (label.empty()) return std::nullopt;
  if (auto encoding = formats::find_encoding(label)) return encoding;
  throw formats::InputError(formats::InputError::Kind::usage, {},
                            "--encoding " + label + " is unknown; give one that `iconv -l` lists");
}

}  // namespace

ParserSetup::ParserSetup(SourceOptions source_options, std::vector<std::filesystem::path> input_folders)
    : options(std::move(source_options)),
      records(options),
      forced_encoding(encoding_named(options.encoding)),
      resolver(
          formats::make_disk_resolver({std::move(input_folders), options.dtd_folders, options.catalogs})),
      doctypes(*resolver, options.limits.entity_expansion, options.warns_of_missing_dtd),
      warnings(options.warn) {
  if (options.strict && options.repair) {
    throw formats::InputError(formats::InputError::Kind::usage, {},
                              "--strict refuses what --repair takes; give only one of them");
  }
}

}  // namespace xylem::pipeline
