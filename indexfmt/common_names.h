// The few names of the format that every layer above it speaks, so that their headers need not qualify them.
// It is no part of the public interface.
#pragma once

#include "indexfmt/ids.h"
#include "indexfmt/lists/keys.h"
#include "indexfmt/path_summary.h"
#include "indexfmt/tape/offsets.h"
#include "indexfmt/tape/token.h"

namespace xylem {

using indexfmt::BlobId;
using indexfmt::CommitNumber;
using indexfmt::DocumentId;
using indexfmt::Extent;
using indexfmt::KeyKind;
using indexfmt::Lane;
using indexfmt::Level;
using indexfmt::Offsets;
using indexfmt::PathId;
using indexfmt::PathSummary;
using indexfmt::raw;
using indexfmt::Token;
using indexfmt::TokenKind;

}  // namespace xylem
