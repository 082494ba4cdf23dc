#include "reader/xpath/functions/decimal.h"

#include <algorithm>
#include <array>
#include <cassert>
#include <charconv>
#include <cmath>

namespace xylem::reader::xpath {

Decimal::Decimal(double number) : is_negative(std::signbit(number)) {
  assert(std::isfinite(number));
  if (number == 0) return;
  std::array<char, 32> buffer{};
  digits.assign(buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), std::abs(number),
                                             std::chars_format::scientific)
                                   .ptr);
  const size_t exponent = digits.find('e');
  point = std::stoi(digits.substr(exponent + 1)) + 1;
  digits.resize(exponent);
  std::erase(digits, '.');
}

void Decimal::round(int places, Ties ties) {
  if (point + places < 0) return digits.clear();
  const size_t kept = point + places;
  if (kept >= digits.size()) return;
  const bool is_half = digits[kept] == '5' && kept + 1 == digits.size();
  const bool is_odd = kept > 0 && (digits[kept - 1] - '0') % 2 == 1;
  const bool grows = is_half ? (ties == Ties::upwards ? !is_negative : is_odd) : digits[kept] >= '5';
  digits.resize(kept);
  digits.resize(digits.find_last_not_of(grows ? '9' : '0') + 1);
  if (!grows) return;
  if (digits.empty()) {
    digits = '0';
    ++point;
  }
  ++digits.back();
}

double Decimal::to_double() const {
  const std::string text = "0." + digits + "0e" + std::to_string(point);
  double magnitude = HUGE_VAL;  // which stays if rounding has gone past the largest double
  std::from_chars(text.data(), text.data() + text.size(), magnitude);
  return is_negative ? -magnitude : magnitude;
}

std::string Decimal::whole_digits() const {
  std::string whole = digits;
  whole.resize(digits.empty() ? 0 : std::max(point, 0), '0');
  return whole;
}

std::string Decimal::fraction_digits() const {
  if (digits.empty()) return "";
  return point < 0 ? std::string(-point, '0') + digits
                   : digits.substr(std::min<size_t>(point, digits.size()));
}

}  // namespace xylem::reader::xpath
