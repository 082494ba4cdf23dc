// Parses XPath, and rewrites it so that it is ready to run. Nothing here knows of an index.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "reader/xpath/rewriting/rewrite.h"
#include "xylem/query.h"

namespace xylem::reader::xpath {

/// Binds the variables and prefixes of `options`. Throws ErrorCode::syntax. With `default_namespace`, an
/// element name without a prefix is in that namespace.
Query parse(std::string_view text, const QueryOptions& options,
            const std::optional<std::string>& default_namespace = std::nullopt,
            Purpose purpose = Purpose::run_once);

}  // namespace xylem::reader::xpath
