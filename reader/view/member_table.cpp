#include "reader/view/member_table.h"

#include "indexfmt/text/markup.h"

namespace xylem::reader {

MemberTable& MemberTable::of(DocumentView& view, TokenIndex element) {
  std::shared_ptr<MemberTable>& kept = view.member_table();
  if (kept && kept->element == element) return *kept;
  auto table = std::make_shared<MemberTable>(MemberTable{element, std::string(view.markup(element))});
  for (indexfmt::AttributeScanner scanner(table->tag); scanner.next();) {
    table->raw_values.emplace(scanner.name(), scanner.raw_value());
    if (!indexfmt::is_namespace_declaration(scanner.name()))
      table->attributes.emplace_back(scanner.name(), scanner.raw_value());
  }
  return *(kept = std::move(table));
}

}  // namespace xylem::reader
