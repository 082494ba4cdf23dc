#include "xylem/rows.h"

#include <algorithm>
#include <exception>

#include "reader/api/option_table.h"
#include "reader/api/unknown_name.h"
#include "reader/questions/questions.h"

namespace xylem {
namespace {

const reader::QuestionEntry& question_named(std::string_view name) {
  std::vector<std::string_view> known;
  for (const reader::QuestionEntry& entry : reader::kQuestions) {
    if (entry.name == name) return entry;
    known.push_back(entry.name);
  }
  reader::throw_unknown("question", name, known);
}

QuestionInfo info_of(const reader::QuestionEntry& entry) {
  return {entry.name, entry.subject, reader::options_of(entry.name)};
}

}  // namespace

std::vector<QuestionInfo> questions() {
  std::vector<QuestionInfo> all;
  for (const reader::QuestionEntry& entry : reader::kQuestions) all.push_back(info_of(entry));
  return all;
}

Question::Question(std::string_view name, std::string subject)
    : request_(std::make_unique<reader::Request>()) {
  const reader::QuestionEntry& entry = question_named(name);
  request_->question = entry.name;
  request_->limit = entry.usual_limit;
  set_subject(std::move(subject));
}

Question::Question(const Question& other) : request_(std::make_unique<reader::Request>(*other.request_)) {}
Question::~Question() = default;

Question& Question::operator=(const Question& other) {
  if (this != &other) *request_ = *other.request_;
  return *this;
}

QuestionInfo Question::info() const { return info_of(question_named(request_->question)); }

Question& Question::set_subject(std::string subject) {
  if (!subject.empty() && question_named(request_->question).subject.empty())
    throw Error(ErrorCode::usage, std::string(request_->question) + " takes only options");
  request_->subject = std::move(subject);
  return *this;
}

Question& Question::set(std::string_view option, std::string_view value) {
  reader::set_option(*request_, option, value);
  return *this;
}

Question& Question::bind(const std::string& variable, Value value) {
  request_->variables.insert_or_assign(variable, std::move(value));
  return *this;
}

Question& Question::cancel_when(std::function<bool()> cancelled) {
  request_->cancelled = std::move(cancelled);
  return *this;
}

Question& Question::limit_text(uint64_t bytes) {
  request_->text_limit = bytes;
  return *this;
}

/// Cuts the source's page from its rows, and remembers a failure.
class Rows::Reader {
 public:
  Reader(std::unique_ptr<const reader::Request> request, std::unique_ptr<reader::RowSource> source)
      : request_(std::move(request)), source_(std::move(source)), left_(source_->page.limit) {}

  reader::RowSource& source() const { return *source_; }
  std::span<const Cell> cells() const { return has_row_ ? cells_ : std::span<const Cell>(); }
  bool has_row() const { return has_row_; }

  bool next() {
    return has_row_ = read([&] { return take(left_ > 0 && source_->next(cells_) ? 1 : 0, 1) == 1; });
  }

  uint64_t count() {
    return read([&] { return take(left_ > 0 ? source_->skip(left_) : 0, left_); });
  }

  uint64_t total() {
    if (!total_) total_ = read([&] { return source_->total(passed_); });
    left_ = 0;
    return *total_;
  }

 private:
  uint64_t take(uint64_t found, uint64_t wanted) {
    passed_ += found;
    left_ = found < wanted ? 0 : left_ - found;
    return found;
  }

  template <class Work>
  std::invoke_result_t<Work> read(Work work) {
    if (failure_) std::rethrow_exception(failure_);
    has_row_ = false;
    try {
      if (!std::exchange(has_begun_, true) && source_->page.offset > 0)
        passed_ = source_->skip(source_->page.offset);
      return work();
    } catch (...) {
      failure_ = std::current_exception();
      throw;
    }
  }

  std::unique_ptr<const reader::Request> request_;  // the source refers to it
  std::unique_ptr<reader::RowSource> source_;
  std::vector<Cell> cells_;
  uint64_t left_;
  uint64_t passed_ = 0;
  std::optional<uint64_t> total_;
  bool has_begun_ = false;
  bool has_row_ = false;
  std::exception_ptr failure_;
};

Rows Snapshot::ask(const Question& question) const {
  auto request = std::make_unique<const reader::Request>(*question.request_);
  std::unique_ptr<reader::RowSource> source = question_named(request->question).answer(*this, *request);
  return Rows(std::make_unique<Rows::Reader>(std::move(request), std::move(source)));
}

Rows::Rows(std::unique_ptr<Reader> reader) : reader_(std::move(reader)) {}
Rows::Rows(Rows&&) noexcept = default;
Rows& Rows::operator=(Rows&&) noexcept = default;
Rows::~Rows() = default;

const std::vector<FieldInfo>& Rows::fields() const { return reader_->source().fields; }
bool Rows::next() { return reader_->next(); }
std::span<const Cell> Rows::cells() const { return reader_->cells(); }

const Cell& Rows::operator[](std::string_view field) const {
  if (!reader_->has_row()) throw Error(ErrorCode::usage, "there is no row; call next() first");
  const auto found = std::ranges::find(fields(), field, &FieldInfo::name);
  if (found != fields().end()) return cells()[found - fields().begin()];
  std::vector<std::string_view> known;
  for (const FieldInfo& info : fields()) known.emplace_back(info.name);
  reader::throw_unknown("field", field, known);
}

std::optional<Item> Rows::item() { return reader_->has_row() ? reader_->source().item() : std::nullopt; }
uint64_t Rows::count() { return reader_->count(); }
uint64_t Rows::total() { return reader_->total(); }
std::vector<std::string> Rows::hints() const { return reader_->source().hints(); }
std::vector<std::string> Rows::warnings() const { return reader_->source().warnings(); }
std::string Rows::explain() const { return reader_->source().explain(); }

}  // namespace xylem
