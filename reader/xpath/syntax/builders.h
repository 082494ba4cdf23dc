// Makes expressions, with their types. The grammar and the rewriting share these.
#pragma once

#include <string>

#include "reader/xpath/syntax/ast.h"

namespace xylem::reader::xpath {

Expr constant(const std::string& text);
Expr constant(double number);
Expr constant(bool truth);

/// An expression whose first operand is `first`.
Expr around(Expr first, Expr::Kind kind, Type type);

/// An expression of two operands, which spans both.
Expr pair_of(Expr first, Expr second, Expr::Kind kind, Type type);
Expr pair_of(Expr first, Expr second, Expr::Kind kind, ItemTypes items);

Expr call_of(Function function, Type result, Expr argument);

/// `.`, where that is a node.
Expr context_node(Span span);

/// `base[predicate]`, for any sequence.
Expr item_filter(Expr base, Expr predicate);

}  // namespace xylem::reader::xpath
