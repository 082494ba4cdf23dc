// Counts and finds children. Among few they are walked; among many, the lists of their paths give the answer
// in logarithmic time.
#pragma once

#include <functional>
#include <optional>

#include "indexfmt/label.h"
#include "reader/view/corpus.h"

namespace xylem::reader {

using PathFilter = std::function<bool(PathId)>;

/// Up to this many tokens, walking is faster than looking lists up.
inline constexpr uint64_t kWalkableTokens = 8192;

/// The number of element children of `parent` that start before token `end` and whose path `wanted` accepts.
uint64_t count_children(DocumentView& view, TokenIndex parent, TokenIndex end, const PathFilter& wanted);

/// The `ordinal`-th such child, from 1, or kNoToken.
TokenIndex nth_child(DocumentView& view, TokenIndex parent, uint64_t ordinal, const PathFilter& wanted);

/// The first element child of `parent` from token `from` on, or the last before `end`; or kNoToken. Both must
/// lie between its children.
TokenIndex element_from(DocumentView& view, TokenIndex from);
TokenIndex element_before(DocumentView& view, TokenIndex end);

/// The element with a label, or kNoToken.
TokenIndex find_label(DocumentView& view, const indexfmt::Label& label);

/// The same for a label or a path as text. Throws ErrorCode::not_found, saying why, or ErrorCode::usage.
TokenIndex require_label(DocumentView& view, std::string_view text);

/// The steps that deleted children have had, in any commit.
std::vector<indexfmt::RetiredSteps> retired_steps(Corpus& corpus, DocumentId document,
                                                  const indexfmt::Label& parent);

indexfmt::Label label_of(DocumentView& view, TokenIndex element);

}  // namespace xylem::reader
