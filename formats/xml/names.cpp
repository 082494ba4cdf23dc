#include "formats/xml/names.h"

#include <string>

#include "formats/xml/parser.h"

namespace xylem::formats {

bool is_xml_name(std::string_view name) {
  bool ascii = true;
  for (const char& c : name) {
    const bool starts = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || c == ':';
    const bool follows = (c >= '0' && c <= '9') || c == '-' || c == '.';
    if ((c & 0x80) != 0) {
      ascii = false;
    } else if (!starts && (!follows || &c == name.data())) {
      return false;
    }
  }
  if (ascii) return !name.empty();
  try {
    XmlParser(nullptr, {}).parse("<" + std::string(name) + "/>");
    return true;
  } catch (const InputError&) {
    return false;
  }
}

std::string_view trim_space(std::string_view text) {
  constexpr std::string_view kSpace = " \t\r\n";
  const size_t first = text.find_first_not_of(kSpace);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(kSpace) + 1 - first);
}

}  // namespace xylem::formats
