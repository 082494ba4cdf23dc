#include "reader/xpath/functions/picture.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "reader/xpath/functions/decimal.h"

namespace xylem::reader::xpath {
namespace {

constexpr std::string_view kActiveSigns = "0123456789#,.";
constexpr size_t kLongestPicture = 10'000;

[[noreturn]] void refuse_picture(Site site, std::string_view why) {
  site.fail("FODF1310", fmt::format("this picture {}; write one such as '#,##0.00'", why));
}

/// The signs on one side of the point, read from the point outwards.
struct Places {
  Places() = default;
  Places(std::string_view signs, Site site) {
    for (const char sign : signs) {
      if (sign == ',') {
        if (most == 0 || !commas.insert(most).second)
          refuse_picture(site, "has a comma that follows no digit");
      } else if (sign != '#' && (sign < '0' || sign > '9')) {
        refuse_picture(site, "has a second point, or other text among its digits");
      } else if (sign != '#' && least++ != most++) {
        refuse_picture(site, "has a # between a digit and the point");
      } else if (sign == '#') {
        ++most;
      }
    }
  }

  /// Whether the commas stand at equal distances as far as the signs go, and so go on beyond them.
  bool has_regular_commas() const {
    if (commas.empty()) return false;
    const size_t step = *commas.begin();
    return *commas.rbegin() + step >= most && *commas.rbegin() == step * commas.size() &&
           std::ranges::all_of(commas, [&](size_t place) { return place % step == 0; });
  }

  /// `digits` too go from the point outwards.
  std::string filled(std::string digits, bool repeats_commas) const {
    digits.resize(std::max(digits.size(), least), '0');
    std::string text;
    for (size_t place = 0; place < digits.size(); ++place) {
      if (place > 0 && (repeats_commas ? place % *commas.begin() == 0 : commas.contains(place))) text += ',';
      text += digits[place];
    }
    return text;
  }

  size_t least = 0;
  size_t most = 0;
  std::set<size_t> commas;
};

std::string backwards(std::string_view text) { return {text.rbegin(), text.rend()}; }

/// The picture for positive numbers, or that for negative ones.
class Subpicture {
 public:
  Subpicture(std::string_view text, Site site) {
    const size_t begin = text.find_first_of(kActiveSigns), end = text.find_last_of(kActiveSigns) + 1;
    if (end == 0) refuse_picture(site, "has no digit");
    prefix_ = text.substr(0, begin);
    suffix_ = text.substr(end);
    read_scale(text, site);

    std::string_view mantissa = text.substr(begin, end - begin);
    if (const size_t e = mantissa.find('e'); e != std::string_view::npos) {
      exponent_digits_ = mantissa.size() - e - 1;
      if (shift_ != 0 || mantissa.find_first_not_of("0123456789", e + 1) != std::string_view::npos)
        refuse_picture(site, "has an exponent with other signs than digits");
      mantissa = mantissa.substr(0, e);
    }
    const size_t point = mantissa.find('.');
    whole_ = {backwards(mantissa.substr(0, point)), site};
    if (point != std::string_view::npos) fraction_ = {mantissa.substr(point + 1), site};
    if (whole_.most + fraction_.most == 0) refuse_picture(site, "has no digit");

    // The specification's rules by which some digit is always shown.
    scaling_ = static_cast<int>(whole_.least);
    if (whole_.least == 0 && fraction_.most == 0 && exponent_digits_ > 0)
      fraction_.least = fraction_.most = 1;
    if (whole_.least == 0 && (exponent_digits_ > 0 ? whole_.most > 0 : fraction_.most == 0)) whole_.least = 1;
    if (whole_.least == 0 && fraction_.least == 0) fraction_.least = 1;
  }

  std::string format(double number) const {
    return fmt::format("{}{}{}", prefix_, std::isinf(number) ? "Infinity" : digits_of(Decimal(number)),
                       suffix_);
  }

 private:
  void read_scale(std::string_view text, Site site) {
    for (const auto& [sign, shift] : {std::pair<std::string_view, int>("%", 2), {"‰", 3}}) {
      if (text.find(sign) == std::string_view::npos) continue;
      if (shift_ != 0 || text.find(sign) != text.rfind(sign))
        refuse_picture(site, "has more than one % or ‰");
      shift_ = shift;
    }
  }

  std::string digits_of(Decimal number) const {
    const int exponent = exponent_digits_ > 0 && !number.digits.empty() ? number.point - scaling_ : 0;
    number.point += shift_ - exponent;
    number.round(static_cast<int>(fraction_.most), Decimal::Ties::to_even);
    std::string text =
        backwards(whole_.filled(backwards(number.whole_digits()), whole_.has_regular_commas()));
    if (const std::string fraction = fraction_.filled(number.fraction_digits(), false); !fraction.empty())
      text += '.' + fraction;
    if (exponent_digits_ > 0)
      text += fmt::format("e{}{:0{}}", exponent < 0 ? "-" : "", std::abs(exponent), exponent_digits_);
    return text;
  }

  std::string_view prefix_;
  std::string_view suffix_;
  Places whole_;
  Places fraction_;
  int shift_ = 0;    // of the point, for a percentage
  int scaling_ = 0;  // the digits before the point of a mantissa
  size_t exponent_digits_ = 0;
};

}  // namespace

std::string format_by_picture(double number, std::string_view picture, Site site) {
  if (picture.size() > kLongestPicture)
    refuse_picture(site, fmt::format("is past the limit of {} bytes", kLongestPicture));
  const size_t semicolon = picture.find(';');
  if (semicolon != picture.rfind(';')) refuse_picture(site, "has more than two parts");
  const bool has_two = semicolon != std::string_view::npos;
  const Subpicture positive(picture.substr(0, semicolon), site);
  const Subpicture negative = has_two ? Subpicture(picture.substr(semicolon + 1), site) : positive;
  if (std::isnan(number)) return "NaN";
  if (!std::signbit(number)) return positive.format(number);
  return (has_two ? "" : "-") + negative.format(number);
}

}  // namespace xylem::reader::xpath
