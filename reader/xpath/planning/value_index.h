// Conditions that the value index can answer.
#pragma once

#include <optional>
#include <string>
#include <unordered_map>

#include "reader/view/nodes.h"
#include "reader/xpath/syntax/ast.h"

namespace xylem::reader::xpath {

/// That a node of a relative path has some value.
struct ValueCondition {
  enum class Kind : uint8_t { any, text, range };

  const Expr* path = nullptr;
  Kind kind = Kind::any;
  std::string_view text;
  indexfmt::Scale scale = indexfmt::Scale::number;
  double low = 0;
  double high = 0;
  bool converted = false;  ///< the path stands in a call such as number(), so only its first node counts

  /// `expr` is a comparison with a constant, or the path itself. `known` is a constant that stands for the
  /// comparison's universal operand.
  static std::optional<ValueCondition> of(const Expr& expr, const Expr* known = nullptr);

  indexfmt::Precision precision(const Corpus& corpus, KeyKind values) const;

  /// The nodes of one name that may meet it; nothing if that takes more than `most_keys` keys.
  std::optional<Lists> lists(Corpus& corpus, KeyKind values, std::string_view name, size_t most_keys) const;
};

/// Tests nodes by their membership in lists, which spares reading their text. It gives nothing where it
/// cannot tell.
class ValueTest {
 public:
  ValueTest(const ValueCondition& condition, Corpus& corpus);

  /// Null if the index is of no use for `expr`.
  static std::unique_ptr<ValueTest> of(const Expr& expr, Corpus& corpus, const Expr* known = nullptr);

  const Expr& path() const { return *condition_.path; }

  /// Whether the path ends in an attribute, and `test` takes its owners.
  bool takes_owners() const { return values_ == KeyKind::attribute_value; }

  std::optional<bool> test(DocumentView& view, NodeRef node);

 private:
  struct Named {
    std::optional<Occurrences> lists;
    uint64_t asked = 0;
  };

  std::optional<bool> is_listed(DocumentView& view, Named& named, std::string_view name, TokenIndex token);

  ValueCondition condition_;
  Corpus& corpus_;
  KeyKind values_;
  bool exact_;
  std::string attribute_name_;
  Named attribute_;
  std::unordered_map<uint32_t, Named> elements_;
};

}  // namespace xylem::reader::xpath
