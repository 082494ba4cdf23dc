// Labels: the permanent addresses of elements. A label is a list of steps, and a step is a positive decimal
// number by which siblings sort.
//
// There is always a decimal between two others, so an insert never renumbers a neighbour. It takes the
// midpoint, which is easy to read but a digit longer each time. After eight digits it creeps instead: it
// moves a small part of the gap away from the newer neighbour, which leaves room for hundreds more of that
// length.
#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "indexfmt/codec/bytes.h"

namespace xylem::indexfmt {

struct Step {
  uint64_t whole = 0;
  std::string fraction;  ///< decimal digits, the last of which is not 0

  std::string to_string() const;
  static std::optional<Step> parse(std::string_view text);

  auto operator<=>(const Step&) const = default;
};

/// The step for a new element between two neighbours, either of which may be missing.
/// REQUIRES: `before` < `after`.
Step step_between(const std::optional<Step>& before, const std::optional<Step>& after);

void put_step(std::string& out, const Step& step);
Step read_step(ByteReader& in);

/// The steps below the root, which has none.
using Label = std::vector<Step>;

std::string to_string(const Label& label);
std::optional<Label> parse_label(std::string_view text);

/// The base-62 views of model identifiers: an `eid`, and one ordinal of an `oetid`.
void append_eid(std::string& out, uint64_t number);
void append_ordinal(std::string& out, uint64_t ordinal);

/// The numbers in an `etid` or an `oetid`; nothing if the text is not one.
std::optional<std::vector<uint64_t>> parse_eids(std::string_view text);
std::optional<std::vector<uint64_t>> parse_ordinals(std::string_view text);

}  // namespace xylem::indexfmt
