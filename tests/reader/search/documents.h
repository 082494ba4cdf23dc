// A few documents to search, and short ways to say what was found.
#pragma once

#include <algorithm>

#include "tests/support/test_index.h"

namespace xylem::test {

/// Documents named a, b, c and so on.
class Documents {
 public:
  Documents(const std::string& settings, const std::vector<std::string>& documents) : index_(settings) {
    std::string name = "a";
    for (const std::string& xml : documents) {
      index_.writer().add(name, xml);
      ++name[0];
    }
    index_.writer().commit();
  }

  TestIndex& index() { return index_; }
  std::vector<Hit> hits(const std::string& query, const SearchOptions& options = {}) {
    return index_.latest().search(query, options);
  }

  /// The names of the hits, the best first.
  std::string ranked(const std::string& query, const SearchOptions& options = {}) {
    std::string names;
    for (const Hit& hit : hits(query, options)) names += hit.node.document();
    return names;
  }

  std::string found(const std::string& query) {
    std::string names = ranked(query);
    std::ranges::sort(names);
    return names;
  }

  /// That of the best hit, with its matches in braces.
  std::string snippet(const std::string& query, const SearchOptions& options = {}) {
    Hit hit = hits(query, options).at(0);
    std::ranges::reverse(hit.matches);
    for (const Hit::Match& match : hit.matches) hit.snippet.insert(match.end, "}").insert(match.begin, "{");
    return hit.snippet;
  }

 private:
  TestIndex index_;
};

inline std::string repeated(const std::string& text, int times) {
  std::string all;
  for (int i = 0; i < times; ++i) all += text;
  return all;
}

}  // namespace xylem::test
