// Answers as tables. A question has the name and the options of the command that asks it, and its rows have
// the same fields:
//
//   xylem::Rows rows = corpus.ask(xylem::Question("search", "insulin")
//                                     .set("filter", "year>=2015")
//                                     .set("fields", "title,year,score"));
//   while (rows.next()) std::cout << std::get<std::string>(rows["title"]) << '\n';
//
// The command, the server, the C interface and Python are all built on this.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "xylem/error.h"
#include "xylem/query.h"

namespace xylem {

namespace reader {
struct Request;
}  // namespace reader

/// One value of a row. An empty cell holds std::monostate, but an empty list is a list.
using Cell = std::variant<std::monostate, bool, int64_t, double, std::string, std::vector<std::string>>;

/// What the cells of a field hold, unless they are empty. The numbers are part of the C interface.
enum class FieldType {
  text = 1,
  list = 2,
  integer = 3,
  number = 4,
  date = 5,  ///< text: a date, perhaps with a time, as the document has it
  boolean = 6,
  name = 7,    ///< text that may not be UTF-8: the name of a document or an attachment
  tokens = 8,  ///< a list of labels or tags, which are joined by blanks where a row is one line
  json = 9,    ///< text that spells a JSON value
  any = 10,    ///< a boolean, an integer, a number or text, which may differ from row to row
};

struct FieldInfo {
  std::string name;
  FieldType type = FieldType::text;
};

struct OptionInfo {
  std::string_view name;
  std::string_view value_name;  ///< as `XPATH`; empty for a switch
  std::string_view help;
  bool repeatable = false;
  bool in_command = true;  ///< the command has it as `--name`
  bool in_server = true;   ///< a stranger may be allowed to set it
};

struct QuestionInfo {
  std::string_view name;
  std::string_view subject;  ///< what the server calls the question's argument; empty if it takes none
  std::vector<OptionInfo> options;
};

/// All that can be asked.
std::vector<QuestionInfo> questions();

/// Whatever is wrong with a name or a value throws ErrorCode::usage, with the nearest name that is known.
class Question {
 public:
  /// `subject` is the command's argument: an XPath expression, words, or a document's name.
  explicit Question(std::string_view name, std::string subject = {});
  Question(const Question&);
  Question& operator=(const Question&);
  ~Question();

  QuestionInfo info() const;

  Question& set_subject(std::string subject);

  /// Spelled as on the command line, without the dashes. A switch takes `true` or `false`.
  Question& set(std::string_view option, std::string_view value = "true");

  /// Gives an XPath variable, written without its `$`, a value.
  Question& bind(const std::string& variable, Value value);

  /// As QueryOptions::cancelled and QueryOptions::text_limit.
  Question& cancel_when(std::function<bool()> cancelled);
  Question& limit_text(uint64_t bytes);

 private:
  friend class Snapshot;

  std::unique_ptr<reader::Request> request_;
};

/// Rows, computed as they are read. It keeps the index open. Use it from one thread at a time. Once a call
/// has failed, those that read fail in the same way, so that a part is never taken for the whole.
class Rows {
 public:
  Rows(Rows&&) noexcept;
  Rows& operator=(Rows&&) noexcept;
  ~Rows();

  const std::vector<FieldInfo>& fields() const;

  /// Moves to the next row, or says that there is none.
  bool next();

  /// The row's cells, one for each field. They are valid until the next call that reads.
  std::span<const Cell> cells() const;
  const Cell& operator[](std::string_view field) const;

  /// The result of a query or search that the row describes; nothing for other rows.
  std::optional<Item> item();

  /// Both use up the rows, often without visiting them. `count` gives the number that were left, and `total`
  /// the number of all, whatever the limit and the offset.
  uint64_t count();
  uint64_t total();

  /// For people: advice on the question; what was wrong with the values read so far; and the plan of a query.
  std::vector<std::string> hints() const;
  std::vector<std::string> warnings() const;
  std::string explain() const;

 private:
  friend class Snapshot;
  class Reader;
  explicit Rows(std::unique_ptr<Reader> reader);

  std::unique_ptr<Reader> reader_;
};

}  // namespace xylem
