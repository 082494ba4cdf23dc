#include "reader/columns/condition.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "indexfmt/text/typed_value.h"
#include "reader/api/unknown_name.h"
#include "reader/columns/stored_column.h"

namespace xylem::reader {

using namespace indexfmt;

namespace {

constexpr std::array<std::string_view, 6> kOperators = {"=", "!=", "<", "<=", ">", ">="};
constexpr std::string_view kOperatorSigns = "=!<>~:";

/// The keys that are equal to a filter's value.
struct EqualKeys {
  std::string begin;
  std::string end;
};

/// A year, a month or a day stands for all its instants, so that `date<=2020-01-31` takes that evening too.
std::optional<EqualKeys> period_of(const std::string& text) {
  constexpr double kDay = 86400;
  const bool is_year = text.size() == 4;
  const bool is_month = text.size() == 7;
  const std::optional<double> begin = parse_date(is_year ? text + "-01-01" : is_month ? text + "-01" : text);
  if (!begin) return std::nullopt;
  double end = text.size() == 10 ? *begin + kDay : std::nextafter(*begin, INFINITY);
  if (is_year || is_month) {
    std::optional<double> last_day;
    for (int day = 31; !last_day; --day)
      last_day = parse_date(fmt::format("{}{}-{}", text, is_year ? "-12" : "", day));
    end = *last_day + kDay;
  }
  return EqualKeys{number_key(*begin), number_key(end)};
}

EqualKeys keys_equal_to(const Column& column, std::string_view value) {
  if (column.type == ColumnType::date) {
    if (const std::optional<EqualKeys> period = period_of(std::string(value))) return *period;
  } else if (const std::optional<std::string> key = parse_key(column.type, value)) {
    return {*key, *key + '\0'};
  }
  constexpr std::array<std::string_view, 6> kExamples = {"", "", "2015", "4.5", "2015-06-30", "true"};
  throw Error(
      ErrorCode::usage,
      fmt::format("the column '{}' is of the type {}, and '{}' is not; write a value such as {}", column.name,
                  type_name(column.type), value, kExamples[static_cast<size_t>(column.type)]));
}

std::vector<Condition::Range> ranges_of(std::string_view op, const EqualKeys& equal) {
  if (op == "=") return {{equal.begin, equal.end}};
  if (op == "!=") return {{"", equal.begin}, {equal.end, std::nullopt}};
  if (op.starts_with('<')) return {{"", op == "<" ? equal.begin : equal.end}};
  return {{op == ">" ? equal.end : equal.begin, std::nullopt}};
}

std::string_view unquoted(std::string_view value) {
  const bool is_quoted =
      value.size() >= 2 && value.front() == value.back() && (value[0] == '"' || value[0] == '\'');
  return is_quoted ? value.substr(1, value.size() - 2) : value;
}

void check_operator(std::string_view filter, std::string_view op) {
  if (std::ranges::find(kOperators, op) != kOperators.end()) return;
  if (op.empty()) {
    throw Error(
        ErrorCode::usage,
        fmt::format(
            "a filter is a column, an operator and a value, as in 'year>=2015', not '{}'. In a shell, "
            "put it in quotes",
            filter));
  }
  const std::map<std::string_view, std::string_view> meant = {
      {"=>", ">="}, {"=<", "<="}, {"<>", "!="}, {"!", "!="}};
  throw Error(
      ErrorCode::usage,
      fmt::format(
          "there is no operator '{}'; did you mean '{}'? The operators are =, !=, <, <=, > and >=. If "
          "the value starts with such a sign, put a blank before it",
          op, meant.contains(op) ? meant.at(op) : "="));
}

}  // namespace

std::vector<Condition> parse_filters(const Store& store, std::span<const std::string> filters) {
  std::vector<Condition> conditions;
  std::map<const Column*, size_t> equalities;  // their places among the conditions
  for (const std::string_view filter : filters) {
    const size_t op_begin = std::min(filter.find_first_of(kOperatorSigns), filter.size());
    const size_t op_end = std::min(filter.find_first_not_of(kOperatorSigns, op_begin), filter.size());
    const std::string_view op = filter.substr(op_begin, op_end - op_begin);
    check_operator(filter, op);
    const Column& column = column_named(store, trim_space(filter.substr(0, op_begin)));
    const std::string_view value = trim_space(filter.substr(op_end));

    std::vector<Condition::Range> ranges = ranges_of(op, keys_equal_to(column, unquoted(value)));
    // Quotes are usually the user's own, but a title may have them.
    if (op == "=" && value != unquoted(value) && column.type <= ColumnType::list)
      ranges.push_back(ranges_of(op, keys_equal_to(column, value)).front());
    const size_t place =
        op == "=" ? equalities.try_emplace(&column, conditions.size()).first->second : conditions.size();
    if (place == conditions.size()) conditions.push_back({&column});
    conditions[place].ranges.insert(conditions[place].ranges.end(), ranges.begin(), ranges.end());
  }
  return conditions;
}

}  // namespace xylem::reader
