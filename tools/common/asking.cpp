#include "tools/common/asking.h"

namespace xylem::tools {

void AnswerPrinter::print(Rows& rows) {
  const formats::RowFormat format = listing_.row_format();
  const std::vector<FieldInfo>& fields = rows.fields();
  if (format == formats::RowFormat::text && fields.size() > 1 && output_is_terminal()) {
    if (!table_) table_.emplace(fields);
    while (rows.next()) table_->add(rows.cells());
    return;
  }
  if (!writer_) {
    std::vector<std::string> names;
    names.reserve(fields.size());
    for (const FieldInfo& field : fields) names.push_back(field.name);
    writer_.emplace(tools::print, format, std::move(names), listing_.raw);
  }
  std::vector<OutputCell> cells(fields.size());
  while (rows.next()) {
    const std::span<const Cell> row = rows.cells();
    for (size_t i = 0; i < cells.size(); ++i) cells[i] = printable(row[i], fields[i].type, format);
    writer_->write(cells);
  }
}

void AnswerPrinter::finish() {
  if (writer_) writer_->finish();
  if (table_) table_->finish();
}

Asking::Asking(CommandLine& line, std::string_view question_name) : question(question_name), line_(line) {
  index.declare(line);
}

void Asking::parse(const std::vector<std::string>& more_formats) {
  for (const OptionInfo& option : question.info().options) {
    if (!option.in_command) continue;
    const std::string name(option.name);
    const std::string help = std::string(option.help) + (option.repeatable ? "; repeatable" : "");
    const auto set = [this, name](const std::string& value) {
      set_typed_option(question, name, given_[name] = value);
    };
    if (option.value_name.empty()) {
      line_.flag("--" + name, help, [set] { set("true"); });
    } else {
      line_.option("--" + name, std::string(option.value_name), help, set);
    }
  }
  listing.declare(line_, more_formats);
  line_.parse();
}

std::optional<std::string> Asking::given(std::string_view option) const {
  const auto found = given_.find(option);
  return found != given_.end() ? std::optional(found->second) : std::nullopt;
}

Question Asking::listed() const { return with_fields(question, listing); }

Rows Asking::ask(const Snapshot& snapshot, const Question& asked) {
  Rows rows = snapshot.ask(asked);
  for (const std::string& hint : rows.hints()) {
    if (hints_.insert(hint).second) note("hint: " + hint);
  }
  return rows;
}

void Asking::print_answer(const Snapshot& snapshot) {
  Rows rows = ask(snapshot, listed());
  AnswerPrinter printer(listing);
  printer.print(rows);
  printer.finish();
  print_warnings(rows);
}

Question with_fields(Question question, const Listing& listing) {
  if (listing.row_format() == formats::RowFormat::text) question.set("detail", "brief");
  for (const std::string& field : listing.fields) question.set("fields", field);
  return question;
}

void print_warnings(const Rows& rows) {
  for (const std::string& warning : rows.warnings()) {
    flush_output();
    warn(warning);
  }
}

}  // namespace xylem::tools
