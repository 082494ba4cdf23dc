#include "tests/support/test_index.h"

namespace xylem::test {

std::vector<std::string> TestIndex::edit(const std::string& document, const Edit& edit) {
  std::vector<std::string> labels = writer().edit(document, edit);
  writer().commit();
  return labels;
}

}  // namespace xylem::test
