#include "reader/tables/field.h"

#include <algorithm>

#include "reader/api/unknown_name.h"

namespace xylem::reader {

const Field& field_named(std::string_view name, const std::vector<Field>& fields) {
  const auto found = std::ranges::find(fields, name, &Field::name);
  if (found != fields.end()) return *found;
  std::vector<std::string_view> known;
  known.reserve(fields.size());
  for (const Field& field : fields) known.emplace_back(field.name);
  throw_unknown("field", name, known);
}

std::vector<Field> chosen_fields(const Request& request, std::vector<Field> available) {
  if (request.fields.empty()) {
    std::erase_if(available, [&](const Field& field) { return field.shown > request.detail; });
    return available;
  }
  std::vector<Field> chosen;
  chosen.reserve(request.fields.size());
  for (const std::string& name : request.fields) chosen.push_back(field_named(name, available));
  return chosen;
}

std::string_view clipped(std::string_view text, size_t bytes) {
  while (bytes > 0 && bytes < text.size() && (text[bytes] & 0xC0) == 0x80) --bytes;
  return text.substr(0, bytes);
}

}  // namespace xylem::reader
