// Finds the elements whose value, or attribute, lies in a range. Text is read only where the value index
// cannot tell.
#pragma once

#include <string>

#include "reader/search/query/value_range.h"

namespace xylem::reader::search {

class RangeCursor {
 public:
  /// The range and the lists must outlive the cursor.
  RangeCursor(Corpus& corpus, const ValueRange& range, const RangeLists& lists);

  /// The first such element that starts within [from, end), or kEnd.
  TokenIndex next(DocumentView& view, TokenIndex from, TokenIndex end);

 private:
  bool has_named_attribute(PathId element) const;
  bool read_and_test(DocumentView& view, TokenIndex element);

  const PathSummary& summary_;
  const ValueRange& range_;
  const std::vector<bool>& named_;
  Occurrences element_ends_;
  Occurrences attribute_owners_;
  Occurrences unread_;
  std::string scratch_;
};

}  // namespace xylem::reader::search
