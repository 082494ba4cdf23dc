// A question with its options, as the code that answers it sees them. api/option_table.cpp fills it in.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "indexfmt/columns/column.h"
#include "xylem/search.h"

namespace xylem::reader {

/// How many of a question's fields a row has when `fields` does not say. Each level adds to those before it.
enum class Detail {
  none,
  brief,  ///< what the command prints as text
  usual,  ///< what it prints as JSON or CSV
  full,   ///< what the server gives
  on_request,
};

struct SortKey {
  std::string field;
  bool descending = false;
};

struct Request : SearchOptions {
  std::string_view question;
  std::string subject;

  // The fields.
  std::vector<std::string> fields;
  std::vector<indexfmt::Column> columns;
  Detail detail = Detail::usual;
  size_t clip = SIZE_MAX;               ///< in bytes
  std::optional<std::string> query_id;  ///< in a batch
  bool attributes = false;

  // The rows, and their order.
  std::vector<SortKey> sort;
  std::vector<std::string> facets;
  std::optional<std::string> group_by;
  std::optional<std::string> etid;
  std::string under;
  std::optional<std::string> search;  ///< the words whose history `log` gives
  bool changed = false;
  bool reverse = false;

  // Concordances and word lists.
  uint64_t context = 8;  ///< in words
  std::optional<uint64_t> sample;
  uint64_t seed = 1;
  std::string prefix;
  std::optional<std::string> near;
  std::optional<uint64_t> window;

  // A place in a document.
  uint64_t version = 0;
  std::optional<std::string> label;
  std::optional<std::string> around;
  std::optional<uint64_t> from;
  std::optional<uint64_t> to;
  std::optional<uint64_t> before;

  uint64_t memory = uint64_t{256} << 20;
};

}  // namespace xylem::reader
