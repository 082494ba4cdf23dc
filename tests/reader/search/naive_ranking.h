// Both models as the manual states them, by a scan of libxml2 trees. It knows the settings of
// random_corpus.h.
#pragma once

#include <libxml/parser.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <sstream>

#include "tests/reader/search/random_corpus.h"

namespace xylem::test {

class NaiveRanking {
 public:
  using Scores = std::map<std::string, double>;  ///< by document and path

  explicit NaiveRanking(bool weighted) : weighted_(weighted) {}

  void add(const std::string& name, const std::string& xml) {
    const std::unique_ptr<xmlDoc, void (*)(xmlDoc*)> tree(
        xmlReadMemory(xml.data(), static_cast<int>(xml.size()), "", "UTF-8", 0), xmlFreeDoc);
    ++documents_;
    stretches_.emplace_back();
    size_t stretch = stretches_.size() - 1;
    add(xmlDocGetRootElement(tree.get()), kNone, name + ' ', 1, stretch);
  }

  Scores search(const std::vector<RandomClause>& query, Model model) const {
    std::vector<std::vector<std::optional<double>>> clause_scores;
    clause_scores.reserve(query.size());
    for (const RandomClause& clause : query) clause_scores.push_back(scores_of(clause, model));
    Scores scores;
    for (size_t e = 0; e < elements_.size(); ++e) {
      std::optional<double> sum;
      bool fails = false;
      for (size_t c = 0; c < query.size(); ++c) {
        fails |= query[c].sign == (clause_scores[c][e] ? "-" : "+");
        if (clause_scores[c][e]) sum = sum.value_or(0) + *clause_scores[c][e];
      }
      if (sum && !fails) scores[elements_[e].address] = *sum;
    }
    return scores;
  }

 private:
  static constexpr size_t kNone = SIZE_MAX;
  using WordSet = std::set<std::string>;

  struct Element {
    std::string name;
    std::string address;
    size_t parent;
    size_t document;
    double weight;
    bool skip;
    bool exact;
    double length = 0;
  };
  struct Word {
    std::string text;
    size_t owner;
    bool in_attribute;
  };
  struct Holders {
    std::set<size_t> elements;
    std::set<size_t> documents;
  };

  static std::string text_of(const xmlChar* text) { return reinterpret_cast<const char*>(text); }

  void add_words(const std::string& text, size_t owner, size_t stretch, bool in_attribute) {
    std::istringstream words(text);
    for (std::string word; !elements_[owner].skip && words >> word;) {
      stretches_[stretch].push_back({word, owner, in_attribute});
      Holders& holders = holders_[word];
      if (elements_[owner].exact) continue;
      holders.elements.insert(owner);
      holders.documents.insert(documents_);
      with_words_.insert(owner);
      for (size_t e = owner; e != kNone; e = elements_[e].parent) ++elements_[e].length;
    }
  }

  /// They go on from the attribute words before them, if those were a sibling's.
  void add_attribute_words(const std::string& text, size_t owner) {
    if (elements_[owner].skip || text == " ") return;
    const size_t parent = elements_[owner].parent;
    if (parent == kNone || attribute_stretch_ == kNone ||
        elements_[stretches_[attribute_stretch_].back().owner].parent != parent) {
      attribute_stretch_ = stretches_.size();
      stretches_.emplace_back();
    }
    add_words(text, owner, attribute_stretch_, true);
  }

  void add(xmlNode* node, size_t parent, const std::string& above, int ordinal, size_t& stretch) {
    const std::string name = text_of(node->name);
    Element element =
        parent == kNone ? Element{"", "", kNone, documents_, 1, false, false} : elements_[parent];
    if (weighted_ && (name == "title" || name == "p")) element.weight = name == "p" ? 1.3 : 3;
    const size_t self = elements_.size();
    const std::string address = fmt::format("{}/{}[{}]", above, name, ordinal);
    elements_.push_back({name, address, parent, documents_, element.weight, element.skip || name == "note",
                         element.exact || name == "author"});
    for (const xmlAttr* attribute = node->properties; attribute != nullptr; attribute = attribute->next) {
      if (text_of(attribute->name) != "alt") continue;
      add_attribute_words(text_of(attribute->children->content), self);
    }
    if (elements_[self].skip) {
      stretch = stretches_.size();
      stretches_.emplace_back();
    }
    std::map<std::string, int> seen;
    for (xmlNode* child = node->children; child != nullptr; child = child->next) {
      if (child->type == XML_TEXT_NODE) add_words(text_of(child->content), self, stretch, false);
      if (child->type == XML_ELEMENT_NODE) add(child, self, address, ++seen[text_of(child->name)], stretch);
    }
  }

  static size_t edits(std::string_view a, std::string_view b) {
    if (a.empty() || b.empty()) return a.size() + b.size();
    if (a[0] == b[0]) return edits(a.substr(1), b.substr(1));
    const size_t rest =
        std::min({edits(a.substr(1), b), edits(a, b.substr(1)), edits(a.substr(1), b.substr(1))});
    const bool swapped = a.size() > 1 && b.size() > 1 && a[0] == b[1] && a[1] == b[0];
    return 1 + (swapped ? std::min(rest, edits(a.substr(2), b.substr(2))) : rest);
  }

  bool holds(size_t outer, size_t inner) const {
    while (inner != kNone && inner != outer) inner = elements_[inner].parent;
    return inner == outer;
  }

  /// Tries every way to place the groups from `chosen.size()` on, none before `from`; the first that fits is
  /// the earliest.
  static bool place(const std::vector<Word>& words, const std::vector<WordSet>& groups, int slop, int from,
                    std::vector<int>& chosen) {
    const int group = static_cast<int>(chosen.size());
    if (chosen.size() == groups.size()) return true;
    for (int at = from; at < std::ssize(words); ++at) {
      bool fits = groups[chosen.size()].contains(words[at].text);
      for (int earlier = 0; earlier < group; ++earlier) {
        fits &= chosen[earlier] != at && std::abs(chosen[earlier] - earlier - (at - group)) <= slop;
      }
      if (!fits) continue;
      chosen.push_back(at);
      if (place(words, groups, slop, from, chosen)) return true;
      chosen.pop_back();
    }
    return false;
  }

  std::vector<std::optional<double>> frequencies(const std::vector<WordSet>& groups, int slop,
                                                 const std::string& field, double decay) const {
    std::vector<std::optional<double>> found(elements_.size());
    for (const std::vector<Word>& words : stretches_) {
      std::vector<int> at;
      for (int from = 0; place(words, groups, slop, from, at); at.clear()) {
        from = std::ranges::min(at) + 1;
        size_t owner = words[from - 1].owner;
        while (!holds(owner, words[std::ranges::max(at)].owner)) owner = elements_[owner].parent;
        bool in_field = field.empty() || (field == "alt" && words[0].in_attribute);
        for (size_t e = owner; e != kNone; e = elements_[e].parent) in_field |= elements_[e].name == field;
        const bool exact = std::ranges::any_of(at, [&](int i) { return elements_[words[i].owner].exact; });
        double share = exact ? 0 : elements_[owner].weight;
        for (size_t e = owner; in_field && e != kNone; e = elements_[e].parent, share *= decay) {
          found[e] = found[e].value_or(0) + share;
        }
      }
    }
    return found;
  }

  double idf(const std::string& word, Model model, bool is_root) const {
    const auto holders = holders_.find(word);
    if (holders == holders_.end() || holders->second.elements.empty()) return 0;
    const auto n = static_cast<double>(holders->second.elements.size());
    if (model == Model::decay) return std::log(static_cast<double>(elements_.size() + 1) / n);
    const double df = is_root ? static_cast<double>(holders->second.documents.size()) : n;
    return std::log(1 +
                    (static_cast<double>(is_root ? documents_ : with_words_.size()) - df + 0.5) / (df + 0.5));
  }

  /// Adds one term, whose rarity is that of `counted`.
  void add_term(const std::vector<WordSet>& groups, int slop, const std::vector<std::string>& counted,
                double boost, const std::string& field, Model model,
                std::vector<std::optional<double>>& scores) const {
    std::map<std::string, std::pair<double, double>> lengths;
    for (const Element& element : elements_) {
      lengths[element.name].first += element.length;
      ++lengths[element.name].second;
    }
    const auto found = frequencies(groups, slop, field, model == Model::bm25 ? 1 : weighted_ ? 0.7 : 0.5);
    for (size_t e = 0; e < elements_.size(); ++e) {
      if (!found[e]) continue;
      double rarity = 0;
      for (const std::string& word : counted) rarity += idf(word, model, elements_[e].parent == kNone);
      const auto [sum, count] = lengths[elements_[e].name];
      const double tf = *found[e];
      const double saturated =
          tf == 0 ? 0 : tf * 2.2 / (tf + 1.2 * (0.25 + 0.75 * elements_[e].length / (sum / count)));
      scores[e] = scores[e].value_or(0) + boost * rarity * (model == Model::decay ? tf : saturated);
    }
  }

  std::vector<std::optional<double>> scores_of(const RandomClause& clause, Model model) const {
    std::vector<std::optional<double>> scores(elements_.size());
    const int distance = clause.suffix.starts_with('~') ? std::stoi(clause.suffix.substr(1)) : 0;
    if (clause.words.size() > 1 || clause.suffix.empty()) {
      std::vector<WordSet> groups;
      groups.reserve(clause.words.size());
      for (const std::string& word : clause.words) groups.push_back({word});
      add_term(groups, distance, clause.words, clause.boost, clause.field, model, scores);
      return scores;
    }
    std::map<size_t, WordSet> by_edits;
    std::pair<size_t, std::string> commonest;
    for (const auto& [word, holders] : holders_) {
      const size_t away = clause.suffix != "*"                ? edits(word, clause.words[0])
                          : word.starts_with(clause.words[0]) ? 0
                                                              : 1;
      if (away > static_cast<size_t>(distance)) continue;
      by_edits[away].insert(word);
      commonest = std::max(commonest, {holders.elements.size(), word});
    }
    for (const auto& [away, words] : by_edits) {
      add_term({words}, 0, {commonest.second}, clause.boost / static_cast<double>(1 + away), clause.field,
               model, scores);
    }
    return scores;
  }

  bool weighted_;
  size_t documents_ = 0;
  std::vector<Element> elements_;
  std::vector<std::vector<Word>> stretches_;  // of words that a phrase can run through
  size_t attribute_stretch_ = kNone;
  std::map<std::string, Holders> holders_;
  std::set<size_t> with_words_;
};

}  // namespace xylem::test
