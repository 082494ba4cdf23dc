// Reads one unpacked file from its first byte to its last, and with `skip_bad` goes on after errors.
#pragma once

#include <string>

#include "formats/input/stream.h"
#include "pipeline/source/batch_writer.h"
#include "pipeline/source/inputs/parser_setup.h"

namespace xylem::pipeline {

/// A file or an archive's member, unpacked.
struct XmlInput {
  formats::ByteStream& bytes;
  std::string name;      ///< of its document
  std::string location;  ///< for messages
  std::string base;      ///< the file beside which its DTDs are looked for; empty if there is none
  unsigned helpers = 0;  ///< threads that may scan it beside the caller's
};

/// Reads the documents or records of `input` into `writer`. With `skip_bad` it notes bad XML in `report` and
/// goes on. Any InputError that it throws leaves an open part in `writer`.
void read_documents(const XmlInput& input, ParserSetup& setup, ParserKit& kit, BatchWriter& writer,
                    SourceReport& report);

}  // namespace xylem::pipeline
