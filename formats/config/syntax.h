// What the values of a configuration may look like. Each check returns the fault with its remedy, or nothing.
#pragma once

#include <string>
#include <string_view>

namespace xylem::formats {

std::string check_not_empty(std::string_view value);
std::string check_element_pattern(std::string_view pattern);
std::string check_record_pattern(std::string_view pattern);
std::string check_attribute_pattern(std::string_view pattern);
std::string check_attribute_name(std::string_view name);
std::string check_join_pattern(std::string_view pattern);
std::string check_value_pattern(std::string_view pattern);
std::string check_key_path(std::string_view path);
std::string check_deletion_pattern(std::string_view pattern);
std::string check_name_template(std::string_view name);

}  // namespace xylem::formats
