// What a route is given, and what routes share.
#pragma once

#include <functional>
#include <string>

#include "tools/serve/json.h"
#include "tools/serve/parameters.h"
#include "xylem/index.h"

namespace xylem::tools::serve {

struct Call {
  /// `doc`, with `\xNN` taken back.
  std::string document_name() const;

  /// That document, in the version that `version` names.
  Document document() const;

  /// Whether `format` asks for a whole table as a file, in place of a page of JSON.
  bool wants_csv() const;

  /// A question with the call's parameters as its subject and options, within the server's limits. Throws
  /// ErrorCode::limit for more rows than an answer may have.
  Question question(std::string_view name) const;

  Parameters parameters;
  std::string_view index_name;  ///< without its folders, which are no visitor's business
  Snapshot snapshot;
  std::function<bool()> cancelled;
};

/// The parameters of the route that asks a question, as `q, limit, at`.
std::string parameters_of(const QuestionInfo& question);

}  // namespace xylem::tools::serve
