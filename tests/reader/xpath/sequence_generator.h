// Random expressions in the syntax that XPath 3.1 adds, for the documents of XPathGenerator. Many are joins.
#pragma once

#include <string>
#include <vector>

#include "tests/reader/xpath/generator.h"

namespace xylem::test {

class SequenceGenerator {
 public:
  explicit SequenceGenerator(XPathGenerator& random) : random_(random) {}

  std::string expression(int depth = 0) {
    if (depth > 2) return random_.below(2) == 0 ? nodes(depth) : values(depth);
    switch (random_.below(12)) {
      case 0: return nodes(depth);
      case 1: return values(depth);
      case 2: return bind("let", " := ", " return ", depth, [&] { return expression(depth + 1); });
      case 3:
        return bind(pick({"some", "every"}), " in ", " satisfies ", depth, [&] { return test(depth + 1); });
      case 4:
        return bind("for", " in ", " return ", depth, [&] {
          return "if (" + test(depth + 1) + ") then " + expression(depth + 2) + " else ()";
        });
      case 5: return "//" + name() + pick({"/", " ! "}) + "count(" + expression(depth + 1) + ")";
      case 6: return "//" + name() + "[exists(" + expression(depth + 1) + ")]";
      default: return bind("for", " in ", " return ", depth, [&] { return expression(depth + 1); });
    }
  }

 private:
  struct Variable {
    std::string name;
    bool holds_nodes;
  };

  std::string pick(std::initializer_list<const char*> choices) { return random_.pick(choices); }
  std::string name() { return pick({"a", "b", "c", "d"}); }

  template <class Body>
  std::string bind(const std::string& keyword, const char* sign, const char* joint, int depth, Body body) {
    const bool holds_nodes = random_.below(3) != 0;
    const std::string source = holds_nodes ? nodes(depth + 1) : values(depth + 1);
    scope_.push_back({"$v" + std::to_string(scope_.size()), holds_nodes});
    std::string text = "(" + keyword + " " + scope_.back().name + sign + source + joint;
    text += body() + ")";
    scope_.pop_back();
    return text;
  }

  /// Something to compare with.
  std::string value() {
    if (scope_.empty() || random_.below(8) == 0)
      return pick({"'7'", "7", "('red', '5')", "(5, 7)", "()", "'r' || 'ed'"});
    const Variable& variable = scope_[random_.below(scope_.size())];
    if (!variable.holds_nodes) return variable.name;
    return variable.name + pick({"", "/@x", "/@y", "/@*", "/c", "/number(@x)", "/string(@y)", "/../*/@x"});
  }

  std::string condition() {
    const std::string key =
        pick({"@x", "@x", "@y", ".", "c", "@*", "number(@x)", "lower-case(@x)", "tokenize(@y)", "b/@x"});
    switch (random_.below(14)) {
      case 0: return condition() + pick({" and ", " or "}) + condition();
      case 1: return key + pick({" < ", " >= ", " != "}) + value();
      case 2: return value() + " = " + key;
      case 3: return pick({"contains(., ", "starts-with(c, "}) + value() + ")";
      case 4: return ". contains text {" + value() + "}" + pick({"", " all"});
      case 5: return pick({"@x", "string(@y)"}) + " eq string((" + value() + ")[1])";
      case 6:
        return key + " = " + pick({"ancestor::a//c/@x", "../*/@y", "ancestor::*[last()]//@y", "//d/@x"});
      case 7:
        return pick({"@y", "not(c)", "@x castable as xs:integer and xs:integer(@x) gt 4", "number(@x) le 5"});
      default: return key + " = " + value();
    }
  }

  std::string test(int depth) {
    if (random_.below(3) == 0) return "exists(" + nodes(depth) + ")";
    return value() + pick({" = ", " = ", " < "}) + value();
  }

  std::string start() {
    if (scope_.empty() || random_.below(3) != 0)
      return pick({"//", "//", "//", "/r/", "/r//", "//a/", "//*[@y]//"});
    const Variable& variable = scope_[random_.below(scope_.size())];
    return variable.holds_nodes ? variable.name + pick({"/", "//", "/../", "/ancestor::r//", "/root()//"})
                                : "//";
  }

  std::string nodes(int depth) {
    switch (depth > 3 ? 0 : random_.below(16)) {
      case 1:
        return "(" + nodes(depth + 1) + pick({" | ", " intersect ", " except ", ", "}) + nodes(depth + 1) +
               ")";
      case 2: return "(" + nodes(depth + 1) + ")[" + condition() + "]";
      case 3: return "(" + nodes(depth + 1) + pick({")[1]", ")[last()]", ")[position() = (2, 3)]"});
      case 4:
        return pick({"reverse(", "outermost(", "innermost(", "tail(", "sort("}) + nodes(depth + 1) + ")";
      case 5: return nodes(depth + 1) + pick({"/(b | c)", "/(.., c)", "/(* except b)", "/head(*)"});
      case 6:
        if (!scope_.empty() && scope_.front().holds_nodes)
          return scope_.front().name + "[" + condition() + "]";
        [[fallthrough]];
      default: break;
    }
    std::string path = start() + name();
    if (random_.below(5) == 0) path += "[@x]";
    if (random_.below(scope_.empty() ? 2 : 8) != 0) path += "[" + condition() + "]";
    return path + pick({"", "", "", "", "[1]", "[last()]", "/c", "/..", "[@y]"});
  }

  std::string values(int depth) {
    switch (random_.below(6)) {
      case 0:
        return pick({"(1 to 8)", "('7', 'red', 5, '07', 'green')", "('a long value of many words', '')"});
      case 1: return "count(" + nodes(depth + 1) + ")";
      case 2: return "distinct-values(" + nodes(depth + 1) + "/@x)";
      default: return nodes(depth + 1) + pick({"/string(@x)", "/tokenize(@y)", "/number(@y)", "/data(@*)"});
    }
  }

  XPathGenerator& random_;
  std::vector<Variable> scope_;
};

}  // namespace xylem::test
