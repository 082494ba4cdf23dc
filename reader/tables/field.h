// A field of a row: its name, how it is computed, and when it is shown. Its type follows from what the
// function returns, so a new field is one line:
//
//   {"label", [row] { return row->label; }, Detail::usual}
#pragma once

#include <concepts>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "reader/questions/request.h"
#include "xylem/rows.h"

namespace xylem::reader {

/// Text of a type that its C++ type does not tell.
template <FieldType kType>
struct TypedText {
  std::string text;
};
using NameText = TypedText<FieldType::name>;
using JsonText = TypedText<FieldType::json>;

namespace cells {

/// `of` gives the cell for a value of type T, and `kType` is the type of a field that returns T.
template <class T>
struct From {
  static constexpr FieldType kType = std::same_as<T, bool>                       ? FieldType::boolean
                                     : std::integral<T>                          ? FieldType::integer
                                     : std::floating_point<T>                    ? FieldType::number
                                     : std::same_as<T, std::vector<std::string>> ? FieldType::tokens
                                     : std::same_as<T, Cell>                     ? FieldType::any
                                                                                 : FieldType::text;
  static Cell of(T value) {
    if constexpr (kType == FieldType::integer) {
      return static_cast<int64_t>(value);
    } else if constexpr (kType == FieldType::text) {
      return std::string(std::move(value));
    } else {
      return value;
    }
  }
};

template <FieldType kTextType>
struct From<TypedText<kTextType>> {
  static constexpr FieldType kType = kTextType;
  static Cell of(TypedText<kTextType> value) { return std::move(value.text); }
};

template <class T>
struct From<std::optional<T>> {
  static constexpr FieldType kType = From<T>::kType;
  static Cell of(std::optional<T> value) { return value ? From<T>::of(std::move(*value)) : Cell(); }
};

}  // namespace cells

struct Field : FieldInfo {
  template <class Compute, class From = cells::From<std::invoke_result_t<Compute>>>
  Field(std::string its_name, Compute compute, Detail shown_from = Detail::brief)
      : FieldInfo{std::move(its_name), From::kType},
        value([compute = std::move(compute)] { return From::of(compute()); }),
        shown(shown_from) {}

  /// For a field whose type is known only at run time.
  Field(FieldInfo info, std::function<Cell()> compute, Detail shown_from)
      : FieldInfo(std::move(info)), value(std::move(compute)), shown(shown_from) {}

  std::function<Cell()> value;
  Detail shown;
};

constexpr Detail shown_if(bool wanted) { return wanted ? Detail::brief : Detail::on_request; }

inline std::optional<std::string> unless_empty(std::string_view text) {
  return text.empty() ? std::nullopt : std::optional(std::string(text));
}

/// Throws ErrorCode::usage if there is none of that name.
const Field& field_named(std::string_view name, const std::vector<Field>& fields);

/// Those that `request` names, or else those of its level of detail.
std::vector<Field> chosen_fields(const Request& request, std::vector<Field> available);

/// No more than `bytes` of `text`, ending between two characters.
std::string_view clipped(std::string_view text, size_t bytes);

}  // namespace xylem::reader
