// A number as decimal digits, for rounding and formatting. The digits are the fewest that give the double
// back, so 2.675 is rounded as it was written, and not as the binary fraction just below it.
#pragma once

#include <cstdint>
#include <string>

namespace xylem::reader::xpath {

struct Decimal {
  /// Where a half goes.
  enum class Ties : uint8_t { upwards, to_even };

  /// REQUIRES: `number` is finite.
  explicit Decimal(double number);

  /// To so many places after the point, or if negative, before it.
  void round(int places, Ties ties);

  double to_double() const;

  /// Without zeros at the outer end, so either may be empty.
  std::string whole_digits() const;
  std::string fraction_digits() const;

  bool is_negative;
  std::string digits;  ///< without zeros at either end
  int point = 0;       ///< the number is 0.digits times ten to this power
};

}  // namespace xylem::reader::xpath
