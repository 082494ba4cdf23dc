#include "formats/config/config.h"

#include <fmt/core.h>

#define TOML_ENABLE_FORMATTERS 0
#include <toml++/toml.h>

#include <algorithm>
#include <cmath>

#include "formats/config/syntax.h"
#include "formats/error.h"
#include "formats/output/escape.h"
#include "formats/text/encoding.h"

namespace xylem::formats {
namespace {

using Weights = decltype(Config::weight)::value_type;
using Columns = decltype(Config::column)::value_type;

std::string check_decay(double decay) {
  return decay >= 0 && decay <= 1 ? "" : "is out of range; give a number from 0 to 1";
}

/// Calls `visit(key, member, check)` for every key, in the order of a file: the tables come last.
template <class Visit>
void for_each_key(Visit visit) {
  visit("record", &Config::record, check_record_pattern);
  visit("key", &Config::key, check_key_path);
  visit("key_version", &Config::key_version, check_attribute_name);
  visit("name", &Config::name, check_name_template);
  visit("delete", &Config::deletion, check_deletion_pattern);
  visit("include", &Config::include, check_not_empty);
  visit("archive_names", &Config::archive_names, nullptr);
  visit("needs_dtd", &Config::needs_dtd, nullptr);
  visit("language", &Config::language, check_not_empty);
  visit("stop_words", &Config::stop_words, check_not_empty);
  visit("keep_accents", &Config::keep_accents, nullptr);
  visit("inline", &Config::inline_elements, check_element_pattern);
  visit("skip", &Config::skip, check_element_pattern);
  visit("exact", &Config::exact, check_element_pattern);
  visit("text_attributes", &Config::text_attributes, check_attribute_pattern);
  visit("join", &Config::join, check_join_pattern);
  visit("note_marks", &Config::note_marks, check_element_pattern);
  visit("html", &Config::html, check_value_pattern);
  visit("decay", &Config::decay, check_decay);
  visit("weight", &Config::weight, check_element_pattern);
  visit("column", &Config::column, check_not_empty);
}

bool is_key(std::string_view name) {
  bool known = false;
  for_each_key([&](std::string_view key, auto, auto) { known = known || key == name; });
  return known;
}

std::string valid_keys() {
  std::string keys;
  for_each_key([&](const char* key, auto, auto) { (keys += keys.empty() ? "" : ", ") += key; });
  return keys;
}

// A value as TOML writes it.

std::string literal(bool truth) { return truth ? "true" : "false"; }
std::string literal(double number) { return fmt::format("{}", number); }

std::string literal(const std::string& text) {
  std::string quoted;
  append_json_string(quoted, text);  // every escape of it is TOML's too
  return quoted;
}

std::string literal(const Config::List& list) {
  std::string items;
  for (const std::string& item : list) items += (items.empty() ? "" : ", ") + literal(item);
  return '[' + items + ']';
}

// What is wrong with a value, or nothing.

std::string fault_in(bool /*truth*/, std::nullptr_t) { return {}; }

std::string fault_in(const auto& value, auto check) {
  const std::string fault = check(value);
  return fault.empty() ? fault : literal(value) + ' ' + fault;
}

std::string fault_in(const Config::List& list, auto check) {
  for (const std::string& item : list) {
    if (std::string fault = fault_in(item, check); !fault.empty()) return fault;
  }
  return {};
}

std::string fault_in(const Weights& weights, auto check) {
  for (const auto& [pattern, weight] : weights) {
    if (std::string fault = fault_in(pattern, check); !fault.empty()) return fault;
    if (!std::isfinite(weight) || weight < 0) {
      return fmt::format("{} cannot weigh {}; give a number of 0 or more", literal(pattern), weight);
    }
  }
  return {};
}

std::string fault_in(const Columns& columns, auto check) {
  for (const ColumnSetting& column : columns) {
    if (const std::string fault = check(column.path); !fault.empty())
      return fmt::format("{} has a path that {}", literal(column.name), fault);
  }
  return {};
}

/// A table's entries in the order of the file.
std::vector<std::pair<std::string, const toml::node*>> entries_of(const toml::table& table) {
  std::vector<std::pair<std::string, const toml::node*>> entries;
  for (const auto& [key, value] : table) entries.emplace_back(key.str(), &value);
  std::sort(entries.begin(), entries.end(),
            [](const auto& a, const auto& b) { return a.second->source().begin < b.second->source().begin; });
  return entries;
}

/// Takes the value of one key from the file, and refuses it at the line where it goes wrong.
class ValueReader {
 public:
  ValueReader(const std::string& file_name, std::string_view key) : file_name_(file_name), key_(key) {}

  void read(const toml::node& node, bool& truth, std::nullptr_t) const {
    if (!node.is_boolean()) refuse(node, "has the wrong type; write true or false, without quotes");
    truth = node.as_boolean()->get();
  }

  void read(const toml::node& node, double& number, auto check) const {
    number = number_of(node);
    require(node, fault_in(number, check));
  }

  void read(const toml::node& node, std::string& text, auto check) const {
    if (!node.is_string()) refuse(node, "has the wrong type; write a string in quotes");
    text = node.as_string()->get();
    require(node, fault_in(text, check));
  }

  void read(const toml::node& node, Config::List& list, auto check) const {
    if (!node.is_array()) return read(node, list.emplace_back(), check);
    for (const toml::node& item : *node.as_array()) read(item, list.emplace_back(), check);
  }

  void read(const toml::node& node, Weights& weights, auto check) const {
    if (!node.is_table()) refuse(node, "has the wrong type; write [weight], then lines such as title = 3");
    for (const auto& [pattern, value] : entries_of(*node.as_table())) {
      // Elements may well be called `name` or `key`, but a number for `decay` is that setting, misplaced.
      const bool bare_decay = pattern == "decay" && !is_quoted(*node.as_table(), pattern);
      if (bare_decay || (is_key(pattern) && !value->is_number())) {
        refuse(*value, fmt::format("holds the setting {}; move that above [weight]", pattern));
      }
      if (value->is_table()) refuse(*value, "has a name with a dot; put that in quotes");
      weights.emplace_back(pattern, number_of(*value));
      require(*value, fault_in(Weights{weights.back()}, check));
    }
  }

  void read(const toml::node& node, Columns& columns, auto check) const {
    if (!node.is_table())
      refuse(node, R"(has the wrong type; write [column], then lines such as title = ".//title")");
    for (const auto& [name, value] : entries_of(*node.as_table())) {
      // `language` and `key` are likely columns too, but these cannot be meant as one.
      const bool is_setting =
          name == "record" || name == "delete" || (!value->is_string() && !value->is_table());
      if (is_key(name) && is_setting && !is_quoted(*node.as_table(), name))
        refuse(*value, fmt::format("holds the setting {}; move that above [column]", name));
      columns.push_back(column_of(name, *value));
      require(*value, fault_in(Columns{columns.back()}, check));
    }
  }

 private:
  ColumnSetting column_of(const std::string& name, const toml::node& node) const {
    constexpr std::string_view kForm =
        R"(write an XPath in quotes, or { path = ".//year", type = "integer" })";
    if (node.is_string()) return {name, node.as_string()->get()};
    if (!node.is_table()) refuse(node, fmt::format("{} has the wrong type; {}", literal(name), kForm));
    ColumnSetting column{name};
    for (const auto& [key, value] : entries_of(*node.as_table())) {
      if ((key != "path" && key != "type") || !value->is_string())
        refuse(*value, fmt::format("{} cannot have this {}; {}", literal(name), literal(key), kForm));
      (key == "path" ? column.path : column.type) = value->as_string()->get();
    }
    return column;
  }

  static bool is_quoted(const toml::table& table, std::string_view key) {
    const toml::source_region& written = table.find(key)->first.source();
    return written.end.column - written.begin.column > key.size();
  }

  double number_of(const toml::node& node) const {
    if (node.is_integer()) return static_cast<double>(node.as_integer()->get());
    if (!node.is_floating_point()) refuse(node, "has the wrong type; write a number, without quotes");
    return node.as_floating_point()->get();
  }

  void require(const toml::node& node, const std::string& fault) const {
    if (!fault.empty()) refuse(node, fault);
  }

  [[noreturn]] void refuse(const toml::node& node, std::string_view fault) const {
    throw InputError(InputError::Kind::malformed,
                     {file_name_, node.source().begin.line, node.source().begin.column},
                     fmt::format("{} {}", key_, fault));
  }

  const std::string& file_name_;
  std::string_view key_;
};

toml::table parse_toml(std::string text, const std::string& file_name) {
  if (text.find('\n') == std::string::npos) std::ranges::replace(text, '\r', '\n');
  try {
    return toml::parse(text);
  } catch (const toml::parse_error& error) {
    throw InputError(
        InputError::Kind::malformed, {file_name, error.source().begin.line, error.source().begin.column},
        terminal_safe(error.description()) +
            "; the file must be TOML, with strings in straight quotes, as are patterns with a slash");
  }
}

}  // namespace

void Config::overlay(const Config& other) {
  Columns columns = column.value_or(Columns());
  for_each_key([&](auto, auto member, auto) {
    if (other.*member) this->*member = other.*member;
  });
  if (!other.column) return;
  for (const ColumnSetting& added : *other.column) {
    const auto namesake = std::ranges::find(columns, added.name, &ColumnSetting::name);
    (namesake != columns.end() ? *namesake : columns.emplace_back()) = added;
  }
  column = std::move(columns);
}

Config parse_config(std::string_view bytes, const std::string& file_name) {
  const toml::table table = parse_toml(decode_file(bytes, file_name), file_name);
  for (const auto& [key, value] : table) {
    if (is_key(key.str())) continue;
    throw InputError(
        InputError::Kind::malformed, {file_name, key.source().begin.line, key.source().begin.column},
        fmt::format("unknown key {}; the valid ones are {}", literal(std::string(key.str())), valid_keys()));
  }
  Config config;
  for_each_key([&](const char* key, auto member, auto check) {
    if (const toml::node* node = table.get(key)) {
      ValueReader(file_name, key).read(*node, (config.*member).emplace(), check);
    }
  });
  return config;
}

void validate(const Config& config) {
  for_each_key([&](const char* key, auto member, auto check) {
    const std::string fault = config.*member ? fault_in(*(config.*member), check) : "";
    if (!fault.empty()) throw InputError(InputError::Kind::usage, {}, fmt::format("{} {}", key, fault));
  });
}

std::string to_toml(const Config& config) {
  std::string text;
  for_each_key([&]<class Value>(const char* key, std::optional<Value> Config::*member, auto) {
    const std::optional<Value>& value = config.*member;
    if (!value) return;
    if constexpr (std::is_same_v<Value, Weights>) {
      text += fmt::format("[{}]\n", key);
      for (const auto& [pattern, weight] : *value) text += literal(pattern) + " = " + literal(weight) + '\n';
    } else if constexpr (std::is_same_v<Value, Columns>) {
      text += fmt::format("[{}]\n", key);
      for (const auto& [name, path, type] : *value)
        text += fmt::format("{} = {{ path = {}, type = {} }}\n", literal(name), literal(path), literal(type));
    } else {
      text += fmt::format("{} = {}\n", key, literal(*value));
    }
  });
  return text;
}

}  // namespace xylem::formats
