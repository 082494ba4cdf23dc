#include "indexfmt/text/word_forms.h"

#include <algorithm>

#include "indexfmt/text/utf8.h"

namespace xylem::indexfmt {

WordForms::WordForms(const TextSettings& settings, std::string_view language) {
  if (has_stemmer(language)) stemmer_.emplace(language);
  if (WordRules::of(settings).diacritics == Diacritics::for_stemmer)
    plain_folder_.emplace(Diacritics::dropped);
}

bool WordForms::may_have_accents(std::string_view spelling) const {
  return plain_folder_ && !std::ranges::all_of(spelling, is_ascii);
}

bool WordForms::is_plain(std::string_view spelling) {
  return may_have_accents(spelling) ? plain(spelling) == spelling
                                    : without_suffix(spelling).size() == spelling.size();
}

std::string WordForms::unaccented(std::string_view spelling) {
  return may_have_accents(spelling) ? plain_folder_->fold_text(spelling) : std::string(spelling);
}

std::string WordForms::term(std::string_view spelling) {
  const bool has_stem = stemmer_ && without_suffix(spelling).size() == spelling.size();
  return unaccented(has_stem ? stemmer_->stem(spelling) : spelling);
}

bool WordForms::asks_for(std::string_view typed, std::string_view spelling) {
  if (without_suffix(typed).size() == typed.size()) spelling = without_suffix(spelling);
  return typed == spelling || (plain_folder_ && unaccented(typed) == unaccented(spelling));
}

}  // namespace xylem::indexfmt
