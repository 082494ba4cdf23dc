#include "reader/xpath/syntax/parser.h"

#include "reader/xpath/grammar/grammar.h"

namespace xylem::reader::xpath {

Query parse(std::string_view text, const QueryOptions& options,
            const std::optional<std::string>& default_namespace, Purpose purpose) {
  Query query = Grammar(text, options, default_namespace).whole();
  rewrite(query, purpose);
  return query;
}

}  // namespace xylem::reader::xpath
