#include "indexfmt/label.h"

#include <algorithm>
#include <cassert>
#include <charconv>

namespace xylem::indexfmt {
namespace {

constexpr std::string_view kDigits62 = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
constexpr size_t kWholeDigits = 18;

// Midpoints and tenths gain a digit with every insert at one place. Past this many, steps creep instead.
constexpr size_t kPlainFractionDigits = 8;
// A creeping step is this many decimal places smaller than the gap, so 800 or more inserts cost one digit.
constexpr size_t kCreepDigits = 2;

bool all_digits(std::string_view text) {
  return std::ranges::all_of(text, [](char c) { return c >= '0' && c <= '9'; });
}

/// A step as digits with an implied decimal point, for arithmetic between numbers of one length.
using Fixed = std::string;

Fixed to_fixed(const Step& step, size_t places) {
  assert(places >= step.fraction.size());
  const std::string whole = std::to_string(step.whole);
  return std::string(kWholeDigits + 2 - whole.size(), '0') + whole + step.fraction +
         std::string(places - step.fraction.size(), '0');
}

Step from_fixed(const Fixed& digits) {
  Step step{std::stoull(digits.substr(0, kWholeDigits + 2)), digits.substr(kWholeDigits + 2)};
  step.fraction.erase(step.fraction.find_last_not_of('0') + 1);
  return step;
}

/// a + sign * b. REQUIRES: both have one length, and the result is not negative.
Fixed add(Fixed a, const Fixed& b, int sign) {
  assert(a.size() == b.size());
  int carry = 0;
  for (size_t i = a.size(); i-- > 0;) {
    const int sum = (a[i] - '0') + sign * (b[i] - '0') + carry;
    carry = sum < 0 ? -1 : sum / 10;
    a[i] = static_cast<char>('0' + sum - 10 * carry);
  }
  return a;
}

Step midpoint(const Step& low, const Step& high) {
  const size_t places = std::max(low.fraction.size(), high.fraction.size()) + 1;
  Fixed digits = add(to_fixed(low, places), to_fixed(high, places), 1);
  int rest = 0;
  for (char& digit : digits) {
    const int value = 10 * rest + (digit - '0');
    digit = static_cast<char>('0' + value / 2);
    rest = value % 2;
  }
  return from_fixed(digits);
}

Step tenth(const Step& step) { return from_fixed('0' + to_fixed(step, step.fraction.size())); }

/// A step close to the longer neighbour. That is the newer one, so the room stays where inserts are heading.
Step creep(const Step& low, const Step& high) {
  const size_t places = std::max(low.fraction.size(), high.fraction.size()) + kCreepDigits + 1;
  const Fixed gap = add(to_fixed(high, places), to_fixed(low, places), -1);
  const size_t unit_at =
      std::max(gap.find_first_not_of('0') + kCreepDigits + 1, kWholeDigits + 2 + kPlainFractionDigits);
  Fixed unit(std::max(gap.size(), unit_at + 1), '0');
  unit[unit_at] = '1';
  const bool upward = low.fraction.size() > high.fraction.size();
  const int sign = upward ? 1 : -1;
  Fixed result = add(to_fixed(upward ? low : high, unit.size() - kWholeDigits - 2), unit, sign);
  // A step that ended in 0 would look shorter, and so older, than it is.
  if (result[unit_at] == '0') result = add(result, unit, sign);
  return from_fixed(result);
}

void append_base62(std::string& out, uint64_t number, size_t plain_digits) {
  std::string digits;
  for (; number > 0 || digits.size() < plain_digits; number /= 62)
    digits.insert(0, 1, kDigits62[number % 62]);
  if (digits.size() > plain_digits) out.append(1, '~').append(1, kDigits62[digits.size()]);
  out += digits;
}

std::optional<std::vector<uint64_t>> parse_base62(std::string_view text, size_t plain_digits) {
  constexpr size_t kMostDigits = 10;
  std::vector<uint64_t> numbers;
  while (!text.empty()) {
    size_t size = plain_digits;
    if (text[0] == '~' && text.size() > 1) {
      size = kDigits62.find(text[1]);
      text.remove_prefix(2);
    }
    if (size == 0 || size > std::min(text.size(), kMostDigits)) return std::nullopt;
    uint64_t& number = numbers.emplace_back(0);
    for (const char digit : text.substr(0, size)) {
      const size_t value = kDigits62.find(digit);
      if (value == std::string_view::npos) return std::nullopt;
      number = number * 62 + value;
    }
    text.remove_prefix(size);
  }
  return numbers;
}

}  // namespace

std::string Step::to_string() const {
  return fraction.empty() ? std::to_string(whole) : std::to_string(whole) + '.' + fraction;
}

std::optional<Step> Step::parse(std::string_view text) {
  const size_t point = std::min(text.find('.'), text.size());
  const std::string_view digits = text.substr(0, point);
  Step step{0, std::string(text.substr(std::min(point + 1, text.size())))};
  if (digits.empty() || digits.size() > kWholeDigits || text.ends_with('.')) return std::nullopt;
  if (!all_digits(digits) || !all_digits(step.fraction)) return std::nullopt;
  std::from_chars(digits.data(), digits.data() + digits.size(), step.whole);
  step.fraction.erase(step.fraction.find_last_not_of('0') + 1);
  return step;
}

Step step_between(const std::optional<Step>& before, const std::optional<Step>& after) {
  if (!after) return {before ? before->whole + 1 : 1, {}};
  Step plain = before ? midpoint(*before, *after) : tenth(*after);
  return plain.fraction.size() <= kPlainFractionDigits ? plain : creep(before.value_or(Step{}), *after);
}

void put_step(std::string& out, const Step& step) {
  put_varint(out, step.whole << 1 | static_cast<uint64_t>(!step.fraction.empty()));
  if (!step.fraction.empty()) put_string(out, step.fraction);
}

Step read_step(ByteReader& in) {
  const uint64_t head = in.varint();
  Step step{head >> 1, (head & 1) != 0 ? std::string(in.string()) : std::string()};
  in.require(all_digits(step.fraction), "a label is not a number");
  return step;
}

std::string to_string(const Label& label) {
  std::string text;
  for (const Step& step : label) text.append(1, '/').append(step.to_string());
  return label.empty() ? "/" : text;
}

std::optional<Label> parse_label(std::string_view text) {
  Label label;
  if (text == "/") return label;
  if (!text.starts_with('/')) return std::nullopt;
  while (!text.empty()) {
    const size_t end = std::min(text.find('/', 1), text.size());
    std::optional<Step> step = Step::parse(text.substr(1, end - 1));
    if (!step) return std::nullopt;
    label.push_back(std::move(*step));
    text.remove_prefix(end);
  }
  return label;
}

void append_eid(std::string& out, uint64_t number) { append_base62(out, number, 2); }
void append_ordinal(std::string& out, uint64_t ordinal) { append_base62(out, ordinal, 1); }
std::optional<std::vector<uint64_t>> parse_eids(std::string_view text) { return parse_base62(text, 2); }
std::optional<std::vector<uint64_t>> parse_ordinals(std::string_view text) { return parse_base62(text, 1); }

}  // namespace xylem::indexfmt
