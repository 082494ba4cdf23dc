#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <set>
#include <stdexcept>

#include "formats/fragments/fragments.h"
#include "formats/output/escape.h"
#include "formats/xml/names.h"

namespace xylem::formats {
namespace {

using Json = nlohmann::json;
using Kind = ContentItem::Kind;

void append(std::string& out, const std::pair<std::string, std::string>& pair) {
  append_json_string(out += '[', pair.first);
  append_json_string(out += ',', pair.second);
  out += ']';
}

void append(std::string& out, const ContentItem& item) {
  if (item.kind == Kind::text) return append_json_string(out, item.value);
  out += item.kind == Kind::child     ? "{\"child\":"
         : item.kind == Kind::comment ? "{\"comment\":"
                                      : "{\"instruction\":";
  append_json_string(out, item.value);
  if (item.kind == Kind::instruction) append_json_string(out += ",\"data\":", item.data);
  out += '}';
}

template <class Item>
void append_list(std::string& out, std::string_view key, const std::vector<Item>& items) {
  if (items.empty()) return;
  out.append(",\"").append(key).append("\":");
  for (const Item& item : items) append(out += &item == items.data() ? '[' : ',', item);
  out += ']';
}

/// `/`, or steps such as `/2/1.5`.
bool is_label(std::string_view label) {
  if (label == "/") return true;
  return label.starts_with('/') && !label.ends_with('/') && label.find("//") == std::string_view::npos &&
         std::ranges::all_of(label, [](char c) { return c == '/' || c == '.' || (c >= '0' && c <= '9'); });
}

bool has_only_xml_characters(std::string_view text) {
  const auto allowed = [](unsigned char c) { return c >= 0x20 || c == '\t' || c == '\n' || c == '\r'; };
  return std::ranges::all_of(text, allowed) && text.find("\uFFFE") == std::string_view::npos &&
         text.find("\uFFFF") == std::string_view::npos;
}

bool is_reserved_target(std::string_view target) {
  return std::ranges::equal(target, std::string_view("xml"), [](char a, char b) { return (a | 0x20) == b; });
}

/// Takes a record from JSON, and lets nothing through that would change its meaning when written as XML.
class RecordReader {
 public:
  ElementRecord read(const Json& json) && {
    require(json.is_object() && json.contains("label") && json.contains("name"),
            "there is no label or no name");
    const std::string label = string(json["label"]);
    require(is_label(label), "the label is not a path of numbers, such as /2/1");
    record_.label = label;
    record_.name = name(string(json["name"]));
    record_.attributes = pairs(list(json, "attributes"), false);
    record_.namespaces = pairs(list(json, "namespaces"), true);
    for (const Json& entry : list(json, "content")) record_.content.push_back(item(entry));
    for (const Json& entry : list(json, "before")) record_.before.push_back(item_outside(entry));
    for (const Json& entry : list(json, "after")) record_.after.push_back(item_outside(entry));
    return std::move(record_);
  }

 private:
  void require(bool sound, std::string_view fault) const {
    if (sound) return;
    throw std::invalid_argument(record_.label.empty() ? std::string(fault)
                                                      : fmt::format("in {}, {}", record_.label, fault));
  }

  const Json& list(const Json& json, const char* key) const {
    static const Json kNone = Json::array();
    const auto found = json.find(key);
    if (found == json.end() || found->is_null()) return kNone;
    require(found->is_array(), fmt::format("\"{}\" is not a list", key));
    return *found;
  }

  std::string string(const Json& json) const {
    require(json.is_string(), "a value is not a string");
    const auto& text = json.get_ref<const std::string&>();
    require(has_only_xml_characters(text), "there is a character that XML does not allow");
    return text;
  }

  std::string name(std::string text) const {
    if (!is_xml_name(text)) require(false, fmt::format("\"{}\" is not an XML name", terminal_safe(text)));
    return text;
  }

  ElementRecord::Pairs pairs(const Json& entries, bool of_prefixes) const {
    ElementRecord::Pairs result;
    std::set<std::string> names;
    for (const Json& entry : entries) {
      require(entry.is_array() && entry.size() == 2, "an attribute or namespace is not a [name, value] pair");
      const std::string key = string(entry[0]);
      result.emplace_back(of_prefixes && key.empty() ? key : name(key), string(entry[1]));
      if (!names.insert(key).second) require(false, fmt::format("\"{}\" is given twice", key));
    }
    return result;
  }

  ContentItem item(const Json& json) const {
    if (json.is_string()) return {Kind::text, string(json)};
    if (json.contains("child")) {
      ContentItem child{Kind::child, string(json["child"])};
      require(is_label(child.value), "a child's label is not a path of numbers");
      return child;
    }
    if (json.contains("comment")) {
      ContentItem comment{Kind::comment, string(json["comment"])};
      require(comment.value.find("--") == std::string::npos && !comment.value.ends_with('-'),
              "a comment holds \"--\" or ends in \"-\"");
      return comment;
    }
    require(json.contains("instruction"), "an item is not text, a child, a comment or an instruction");
    ContentItem instruction{Kind::instruction, name(string(json["instruction"]))};
    if (json.contains("data")) instruction.data = string(json["data"]);
    require(!is_reserved_target(instruction.value) && instruction.data.find("?>") == std::string::npos,
            "an instruction is called xml or holds \"?>\"");
    return instruction;
  }

  ContentItem item_outside(const Json& json) const {
    ContentItem outside = item(json);
    require(outside.kind == Kind::comment || outside.kind == Kind::instruction,
            "only comments and instructions can stand before or after the root");
    return outside;
  }

  ElementRecord record_;
};

}  // namespace

std::string to_json_line(const ElementRecord& record) {
  std::string line = "{\"label\":";
  append_json_string(line, record.label);
  append_json_string(line += ",\"name\":", record.name);
  append_list(line, "attributes", record.attributes);
  append_list(line, "namespaces", record.namespaces);
  append_list(line, "content", record.content);
  append_list(line, "before", record.before);
  append_list(line, "after", record.after);
  return line += "}\n";
}

ElementRecord parse_json_line(std::string_view line) {
  const Json json = Json::parse(line, nullptr, false);
  if (json.is_discarded()) throw std::invalid_argument("the line is not one whole JSON value");
  return RecordReader().read(json);
}

}  // namespace xylem::formats
