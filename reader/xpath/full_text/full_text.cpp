#include "reader/xpath/full_text/full_text.h"

#include <algorithm>
#include <set>

#include "reader/matching/vocabulary.h"

namespace xylem::reader::xpath {

using namespace indexfmt;

namespace {

/// `contains text` finds any substring of Korean, so it has no use for the starts of words.
WordRules without_word_starts(WordRules rules) {
  rules.word_starts = false;
  return rules;
}

}  // namespace

FullText::FullText(const Selection& selection, Corpus& corpus)
    : corpus_(corpus),
      splitter_(without_word_starts(WordRules::of(corpus.store().settings().text))),
      wildcard_splitter_(WordRules::plain(corpus.store().settings().text)),
      forms_(corpus.store().settings().text, ""),
      breaks_(corpus),
      root_(compile(selection)) {}

WordCondition FullText::compile(const Selection& selection) {
  if (selection.kind == Selection::Kind::words) return compile_words(selection);
  WordCondition condition{.kind = selection.kind, .filter = selection.filter};
  for (const Selection& operand : selection.operands) condition.operands.push_back(compile(operand));
  return condition;
}

WordCondition FullText::compile_words(const Selection& selection) {
  using Mode = Selection::Mode;
  const Mode mode = selection.mode;
  const bool word_by_word = mode == Mode::any_word || mode == Mode::all_words;
  const bool wildcards = selection.options.wildcards.value_or(false);
  std::vector<std::vector<QueryWord>> phrases;
  for (const std::string& text : selection.strings) {
    if (!word_by_word && (mode != Mode::phrase || phrases.empty())) phrases.emplace_back();
    for (QueryWord& word : split_query(text, wildcards, wildcards ? wildcard_splitter_ : splitter_)) {
      if (word_by_word && !word.continues) phrases.emplace_back();
      phrases.back().push_back(std::move(word));
    }
  }
  const bool needs_all = (mode == Mode::all || mode == Mode::all_words) && !phrases.empty();
  WordCondition condition{.kind = needs_all ? Selection::Kind::all : Selection::Kind::any,
                          .occurs = selection.occurs};
  for (std::vector<QueryWord>& words : phrases)
    condition.operands.push_back(add_term(std::move(words), selection.options));
  return condition;
}

WordCondition FullText::add_term(std::vector<QueryWord> words, const Selection::Options& options) {
  if (words.empty()) return {.kind = Selection::Kind::any};
  Term& term = terms_.emplace_back();
  term.words = std::move(words);
  if (options.stemming.value_or(false)) {
    const std::string& indexed = corpus_.store().settings().text.language;
    const std::string language = options.language.value_or(indexed.empty() ? "english" : indexed);
    term.stemmer = &stemmers_.emplace_back(corpus_.store().settings().text, language);
    term.stemmed_as_indexed = language == indexed;
    for (QueryWord& word : term.words) {
      word.stems = {term.stemmer->term(word.text), term.stemmer->term(forms_.unaccented(word.text))};
    }
  }
  return {.kind = Selection::Kind::words, .phrase = terms_.size() - 1, .length = term.words.size()};
}

bool FullText::accepts(const Term& term, const QueryWord& wanted, std::string_view word) {
  if (wanted.pattern) return wanted.pattern->found_in(forms_.plain(word));
  return forms_.asks_for(wanted.text, word) ||
         (term.stemmer != nullptr && std::ranges::count(wanted.stems, term.stemmer->term(word)) > 0);
}

Lists FullText::look_up(const Term& term, const QueryWord& wanted) {
  Vocabulary vocabulary(corpus_);
  std::set<std::string> words;
  if (!wanted.pattern && (term.stemmer == nullptr || term.stemmed_as_indexed)) {
    for (std::string& word : vocabulary.spellings_of(wanted.text)) words.insert(std::move(word));
    for (const std::string& stem : wanted.stems) {
      for (std::string& word : vocabulary.words_of(stem)) words.insert(std::move(word));
    }
  } else {
    // A stem need not begin as its words do.
    const std::string_view prefix = wanted.pattern ? std::string_view(wanted.text) : "";
    vocabulary.for_each_word(prefix, [&](std::string_view word, std::string_view) {
      if (accepts(term, wanted, word)) words.emplace(word);
    });
  }
  return vocabulary.lists(std::vector(words.begin(), words.end())).all_text();
}

FullText::Term& FullText::opened(size_t number) {
  Term& term = terms_[number];
  if (term.phrase) return term;
  term.lists.clear();
  for (const QueryWord& word : term.words) term.lists.push_back(look_up(term, word));
  term.phrase.emplace(corpus_, term.lists, breaks_);
  return term;
}

bool FullText::matches(DocumentView& view, NodeRef node) {
  const TokenKind kind = view.token(node.token).kind;
  if (node.member != 0 || (kind != TokenKind::start && kind != TokenKind::text)) {
    return matches(string_value(view, node, scratch_));
  }
  const uint64_t begin = view.offset(Lane::words, node.token);
  const uint64_t end = view.offset(Lane::words, view.words_end(node.token));
  return holds(root_, begin, end, [&](size_t term, uint64_t from, uint64_t to) {
    corpus_.poll();
    return opened(term).phrase->next(view, from, to);
  });
}

bool FullText::matches(std::string_view text) {
  const std::vector<std::string> words = splitter_.split(text);
  return holds(root_, 0, words.size(), [&](size_t number, uint64_t from, uint64_t to) {
    corpus_.poll();
    const Term& term = terms_[number];
    const auto same = [&](const QueryWord& wanted, const std::string& word) {
      return accepts(term, wanted, word);
    };
    for (; from + term.words.size() <= to; ++from) {
      if (std::equal(term.words.begin(), term.words.end(), &words[from], same)) return from;
    }
    return kEnd;
  });
}

std::optional<Lists> FullText::required_words(const WordCondition& condition) {
  if (condition.kind == Selection::Kind::none || (condition.occurs && condition.occurs->least <= 0))
    return std::nullopt;
  if (condition.kind == Selection::Kind::words)
    return *std::ranges::min_element(opened(condition.phrase).lists, {}, &Lists::count);
  std::optional<Lists> required;
  if (condition.kind == Selection::Kind::any) required.emplace(Lists{Lane::words});
  for (const WordCondition& operand : condition.operands) {
    std::optional<Lists> words = required_words(operand);
    if (condition.kind == Selection::Kind::any) {
      if (!words) return std::nullopt;
      required->add(*words);
    } else if (words && (!required || words->count < required->count)) {
      required = std::move(words);
    }
  }
  return required;
}

}  // namespace xylem::reader::xpath
