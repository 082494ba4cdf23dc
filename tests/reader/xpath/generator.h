// Random documents and expressions over one small alphabet, so that most expressions select something.
#pragma once

#include <initializer_list>
#include <random>
#include <string>

namespace xylem::test {

class XPathGenerator {
 public:
  explicit XPathGenerator(uint64_t seed) : random_(seed) {}

  size_t below(size_t bound) { return random_() % bound; }
  std::string pick(std::initializer_list<const char*> choices) {
    return choices.begin()[below(choices.size())];
  }

  /// Of about `elements` elements.
  std::string document(int elements) {
    std::string xml = pick({"", "<?xml version='1.0'?>\n", "<!--head--><?pi top?>"});
    // libxml2 leaves the root out of what precedes a trailing comment, unless something stands before it.
    const std::string tail = xml.starts_with("<!--") ? "<!--tail-->\n" : "";
    xml += "<!DOCTYPE r [<!ENTITY w 'red'><!ATTLIST d y CDATA '5' i ID #IMPLIED>]>";
    xml += "<r xmlns:p='urn:p' xmlns:q='urn:p' xml:lang='en-GB'>";
    ids_ = 0;
    while (elements > 0) xml += element(1, elements);
    return xml + "</r>" + tail;
  }

  /// Without references to the DTD.
  std::string fragment() { return "<b x='" + value() + "'>" + value() + "<c>" + value() + "</c></b>"; }

  std::string value() {
    return pick({"1", "5", "7", "7", "07", " 7 ", "12.5", "-3", "red", "red", "Red", "green", "red green",
                 "a long value of many words", "2020-01-01", "überall", "evergreen tree", "", " "});
  }

  std::string expression() {
    switch (below(16)) {
      case 0: return nodes() + leaf() + " | " + nodes() + leaf();
      case 1: return "count(" + nodes() + leaf() + ")";
      case 2: return "string(" + nodes() + ")";
      case 3: return nodes() + leaf() + comparator() + nodes() + leaf();
      case 4:
        return pick({"name(", "local-name(", "namespace-uri(", "normalize-space("}) + nodes() + leaf() + ")";
      case 5: return "(" + nodes() + ")" + predicate(1) + pick({"", "//c", "/preceding::b[2]"});
      // libxml2 leaves an element's children out of what follows its attributes, so these get no predicate.
      case 6: return "(" + nodes() + pick({"/@x)[2]", "/@*)[last()]/.."});
      default: return nodes() + leaf();
    }
  }

 private:
  std::string name() { return pick({"a", "a", "b", "b", "c", "c", "d", "p:a"}); }
  std::string literal() { return "'" + value() + "'"; }
  std::string comparator() { return pick({" = ", " = ", " = ", " != ", " < ", " <= ", " > ", " >= "}); }

  std::string element(int depth, int& left) {
    --left;
    const std::string tag = below(30) == 0 ? "q:a" : name();
    std::string xml = "<" + tag;
    for (const char* attribute : {"x", "y", "p:x"}) {
      if (below(3) == 0) xml += std::string(" ") + attribute + "=" + literal();
    }
    if (tag == "d") xml += " i='i" + std::to_string(++ids_) + "'";
    if (below(12) == 0) xml += pick({" xmlns='urn:p'", " xmlns:p='urn:other'", " xml:lang='de'"});
    if (below(6) == 0) return xml + "/>";
    xml += ">";
    if (depth > 5 || below(2) == 0) return xml + value() + "</" + tag + ">";
    for (size_t parts = 1 + below(5); parts > 0; --parts) {
      xml += below(2) == 0 ? element(depth + 1, left)
                           : pick({"red", " green", "1", "2.5", "&#55;", "<![CDATA[re]]>d", "&w;",
                                   "<!--red-->", "<?pi 7?>", "\n"});
    }
    return xml + "</" + tag + ">";
  }

  std::string nodes() {
    std::string path = pick({"//", "//", "//", "/r/", "/r//", "/descendant::", "/*/"});
    path += name_test() + predicates(0);
    for (size_t steps = below(3); steps > 0; --steps) path += pick({"/", "/", "/", "//"}) + step(0);
    return path;
  }

  std::string leaf() {
    return below(3) == 0
               ? pick({"/@x", "/@*", "//@y", "/@p:x/..", "/text()", "//text()", "/node()[2]", "/@x[. > 4]"})
               : "";
  }

  std::string name_test() { return below(4) == 0 ? pick({"*", "*", "p:*", "node()"}) : name(); }

  std::string step(int depth) {
    const std::string axis = below(2) == 0
                                 ? ""
                                 : pick({"self::", "descendant::", "descendant-or-self::", "parent::",
                                         "ancestor::", "ancestor-or-self::", "following-sibling::",
                                         "preceding-sibling::", "following::", "preceding::"});
    const std::string test =
        below(8) == 0 ? pick({"text()", "comment()", "processing-instruction('pi')"}) : name_test();
    return axis + test + predicates(depth);
  }

  std::string predicates(int depth) {
    std::string all;
    while (depth < 2 && below(depth == 0 && all.empty() ? 2 : 5) == 0) all += predicate(depth + 1);
    return all;
  }

  std::string predicate(int depth) {
    if (below(4) != 0) return "[" + condition(depth) + "]";
    return pick({"[1]", "[2]", "[last()]", "[last() - 1]", "[position() < 3]", "[position() mod 2 = 0]",
                 "[2 >= position() and @x]", "[position() = last()]", "[count(/r)]", "[1.5]",
                 "[position() > 1]"});
  }

  std::string operand(int depth) {
    if (below(3) != 0)
      return pick(
          {".", ".", "@x", "@x", "@y", "@p:x", "@*", "b", "c", "*", "text()", ".//c", "b/@x", ".//text()"});
    return step(depth) + (below(3) == 0 ? "/" + step(depth) : "");
  }

  std::string condition(int depth) {
    std::string one = operand(depth);
    switch (below(16)) {
      case 0: return condition(depth) + pick({" and ", " or "}) + condition(depth);
      case 1: return "not(" + condition(depth) + ")";
      case 2:
        return pick({"contains(", "starts-with("}) + one +
               pick({", 'red')", ", 'green')", ", 'd gre')", ", 'berall')", ", 'ong value of')"});
      case 3: return one + comparator() + pick({"//d/@y", "/r/c", "@y", "b", "true()", "string(@x)"});
      case 4:
        return pick({"count(", "string-length(", "number(", "sum("}) + one + ")" + comparator() +
               pick({"1", "2", "7"});
      case 5:
        return pick({"lang('en')", "id('i1 i3')/@x = @x", "translate(., 'dre', 'DR') = 'RD'",
                     "substring(., 2, 2) = 'ed'", "substring-after(., ' ') = 'green'", "round(. div 2) = 4",
                     "concat(@x, @y) = '75'", "count(ancestor::a) = 1", "count(ancestor-or-self::*) > 3",
                     "count(preceding::b) mod 2 = 0", "@x[count(ancestor::*) = 3]",
                     "count(following::c) < count(.//*)", "-. < -6"});
      case 6:
      case 7: return one + comparator() + pick({"7", "5", "-3", "12.5"});
      case 8: return pick({"7", "'7'"}) + comparator() + one;
      case 9:
      case 10:
      case 11: return one;
      default: return one + " = " + literal();
    }
  }

  std::mt19937_64 random_;
  int ids_ = 0;
};

}  // namespace xylem::test
