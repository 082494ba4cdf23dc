// What the commands that ask a question share. The options and the fields are the library's, so a new one
// needs no change here.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "tools/common/aligned_table.h"
#include "tools/common/cells.h"
#include "tools/common/listing.h"
#include "tools/common/reading.h"

namespace xylem::tools {

/// Prints the rows of one or more answers with the same fields as one table.
class AnswerPrinter {
 public:
  explicit AnswerPrinter(const Listing& listing) : listing_(listing) {}

  void print(Rows& rows);
  void finish();

 private:
  const Listing& listing_;
  std::optional<formats::RowWriter> writer_;
  std::optional<AlignedTable> table_;  // in place of the writer, for text on a terminal
};

class Asking {
 public:
  /// Declares INDEX. The command then declares its other arguments, and calls `parse`.
  Asking(CommandLine& line, std::string_view question_name);

  /// Declares the question's options and those of the listing, and parses the command line.
  void parse(const std::vector<std::string>& more_formats = {});

  /// The last value of one of the question's options.
  std::optional<std::string> given(std::string_view option) const;

  /// The question, with the fields of the listing.
  Question listed() const;

  /// Prints its hints, unless an earlier answer had the same.
  Rows ask(const Snapshot& snapshot, const Question& asked);

  /// Asks the question, and prints the answer.
  void print_answer(const Snapshot& snapshot);

  IndexArguments index;
  Listing listing;
  Question question;

 private:
  CommandLine& line_;
  std::map<std::string, std::string, std::less<>> given_;
  std::set<std::string> hints_;
};

/// Sets the fields that `listing` names, or else those that suit its format.
Question with_fields(Question question, const Listing& listing);

void print_warnings(const Rows& rows);

}  // namespace xylem::tools
