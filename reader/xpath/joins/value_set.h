// One side of a general comparison, such as `a = b`, summed up so that each value of the other side is
// settled in constant time.
//
// Two values are compared as XPath 1.0 does: as instants if one is a date; else as numbers if one is a number
// or the operator is neither = nor !=; else as strings.
#pragma once

#include <cmath>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_set>

#include "reader/xpath/sequences/item.h"
#include "reader/xpath/sequences/memory.h"
#include "reader/xpath/syntax/ast.h"

namespace xylem::reader::xpath {

class ValueSet {
 public:
  explicit ValueSet(MemoryBudget* budget) : share_(budget) {}

  /// REQUIRES: nothing has been asked yet.
  void add_text(std::string_view text);
  void add(const Item& item);

  bool empty() const { return !first_text_ && numbers_.empty() && booleans_.empty() && dates_.empty(); }

  /// Whether `value op member` holds for some member.
  bool has_partner(std::string_view value, Operator op);
  bool has_partner(const Item& value, Operator op);

 private:
  /// Numbers or instants.
  class Points {
   public:
    void add(double point);
    bool empty() const { return !has_nan_ && std::isnan(least_); }
    bool has_partner(double value, Operator op) const;

   private:
    double least_ = NAN;
    double most_ = NAN;
    bool has_nan_ = false;
    std::unordered_set<double> others_;  // all but the first, which is often the only one
    double first_ = NAN;
  };

  bool has_equal_text(std::string_view text, Operator op);
  const Points& texts_as_numbers();
  const Points& texts_as_dates();

  MemoryBudget::Share share_;
  std::optional<std::string> first_text_;
  std::unordered_set<std::string> other_texts_;
  std::string key_;
  Points numbers_;
  Points booleans_;
  Points dates_;
  std::optional<Points> texts_as_numbers_;
  std::optional<Points> texts_as_dates_;
};

}  // namespace xylem::reader::xpath
