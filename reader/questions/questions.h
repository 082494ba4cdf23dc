// All that can be asked. The command, the server, C and Python find questions here by name, their options in
// api/option_table.cpp, and their fields in the rows that they give.
#pragma once

#include <memory>

#include "reader/questions/request.h"
#include "reader/tables/row_source.h"
#include "xylem/index.h"

namespace xylem::reader {

/// `request` outlives the rows.
using Answer = std::unique_ptr<RowSource>(const Snapshot& snapshot, const Request& request);

Answer answer_query;                                               // query.cpp
Answer answer_search;                                              // search.cpp
Answer answer_kwic;                                                // kwic.cpp
Answer answer_words;                                               // words.cpp
Answer answer_ls;                                                  // documents.cpp
Answer answer_paths, answer_columns, answer_stats;                 // corpus.cpp
Answer answer_log, answer_blame, answer_diff, answer_attachments;  // history.cpp
Answer answer_extract;                                             // extract.cpp
Answer answer_children, answer_content, answer_outline;            // browsing.cpp

struct QuestionEntry {
  std::string_view name;
  std::string_view subject;  ///< as in QuestionInfo
  Answer* answer;
  uint64_t usual_limit = UINT64_MAX;
};

inline constexpr QuestionEntry kQuestions[] = {
    {"query", "q", answer_query},
    {"search", "q", answer_search, 10},
    {"kwic", "q", answer_kwic},
    {"words", "", answer_words, 50},
    {"ls", "", answer_ls},
    {"paths", "", answer_paths},
    {"columns", "", answer_columns},
    {"stats", "", answer_stats},
    {"log", "doc", answer_log},
    {"blame", "doc", answer_blame},
    {"diff", "doc", answer_diff},
    {"attachments", "doc", answer_attachments},
    {"extract", "document", answer_extract},
    {"children", "doc", answer_children},
    {"content", "doc", answer_content},
    {"outline", "doc", answer_outline},
};

}  // namespace xylem::reader
