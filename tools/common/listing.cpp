#include "tools/common/listing.h"

#include <fmt/core.h>

#include <algorithm>

namespace xylem::tools {

void Listing::declare(CommandLine& line, const std::vector<std::string>& more_formats) {
  std::string valid = "text|jsonl|json|csv|tsv";
  for (const std::string& name : more_formats) valid += '|' + name;
  line.option("--format", valid, "How to print; text by default", [this, valid](const std::string& name) {
    if (name.find('|') != std::string::npos ||
        ('|' + valid + '|').find('|' + name + '|') == std::string::npos) {
      usage_error(fmt::format("--format takes {}, not '{}'", valid, name));
    }
    format = name;
  });
  line.option("--fields", "A,B", "The fields to print, in this order", [this](const std::string& list) {
    for (size_t begin = 0; begin <= list.size();) {
      const size_t end = std::min(list.find(',', begin), list.size());
      fields.emplace_back(trimmed(std::string_view(list).substr(begin, end - begin)));
      begin = end + 1;
    }
  });
  line.flag("--raw", raw, "In CSV and TSV, leave cells that a spreadsheet would run as formulas as they are");
}

formats::RowFormat Listing::row_format() const {
  return format == "jsonl"  ? formats::RowFormat::jsonl
         : format == "json" ? formats::RowFormat::json
         : format == "csv"  ? formats::RowFormat::csv
         : format == "tsv"  ? formats::RowFormat::tsv
                            : formats::RowFormat::text;
}

std::vector<size_t> Listing::choose(const std::vector<std::pair<std::string_view, Shown>>& available) const {
  std::vector<size_t> places;
  std::string valid;
  for (size_t i = 0; i < available.size(); ++i) {
    const auto [name, shown] = available[i];
    valid.append(i == 0 ? "" : ", ").append(name);
    const bool by_default =
        shown == Shown::always || (shown == Shown::not_in_text && row_format() != formats::RowFormat::text);
    if (fields.empty() && by_default) places.push_back(i);
  }
  for (const std::string& name : fields) {
    const auto found = std::ranges::find(available, name, &std::pair<std::string_view, Shown>::first);
    if (found == available.end())
      usage_error(fmt::format("there is no field '{}'; the fields are {}", name, valid));
    places.push_back(static_cast<size_t>(found - available.begin()));
  }
  return places;
}

}  // namespace xylem::tools
