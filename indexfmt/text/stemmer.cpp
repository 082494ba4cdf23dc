#include "indexfmt/text/stemmer.h"

#include <fmt/core.h>
#include <libstemmer.h>

#include <algorithm>
#include <cctype>
#include <new>
#include <utility>

#include "xylem/error.h"

namespace xylem::indexfmt {
namespace {

constexpr std::pair<std::string_view, std::string_view> kCodes[] = {
    {"ar", "arabic"},    {"ca", "catalan"},    {"da", "danish"},     {"de", "german"},   {"el", "greek"},
    {"en", "english"},   {"es", "spanish"},    {"eu", "basque"},     {"fi", "finnish"},  {"fr", "french"},
    {"ga", "irish"},     {"hi", "hindi"},      {"hu", "hungarian"},  {"hy", "armenian"}, {"id", "indonesian"},
    {"it", "italian"},   {"ko", kKorean},      {"lt", "lithuanian"}, {"ne", "nepali"},   {"nl", "dutch"},
    {"no", "norwegian"}, {"pt", "portuguese"}, {"ro", "romanian"},   {"ru", "russian"},  {"sr", "serbian"},
    {"sv", "swedish"},   {"ta", "tamil"},      {"tr", "turkish"},    {"yi", "yiddish"}};

}  // namespace

std::string language_name(std::string_view language) {
  std::string name(language);
  std::ranges::transform(name, name.begin(), [](unsigned char c) { return std::tolower(c); });
  for (const auto& [code, full_name] : kCodes) {
    if (name == code) name = full_name;
  }
  if (name == kKorean) return name;
  std::string valid(kKorean);
  for (const char** known = sb_stemmer_list(); *known != nullptr; ++known) {
    if (name == *known) return name;
    valid.append(", ").append(*known);
  }
  throw Error(ErrorCode::usage, fmt::format("unknown language '{}'; the languages are {}. Chinese, Japanese "
                                            "and Thai need none, as they are searched by substring",
                                            language, valid));
}

Stemmer::Stemmer(std::string_view language)
    : stemmer_(sb_stemmer_new(std::string(language).c_str(), "UTF_8"), sb_stemmer_delete) {
  if (!stemmer_)
    throw Error(ErrorCode::usage, fmt::format("the Snowball library has no stemmer for {}", language));
}

std::string_view Stemmer::stem(std::string_view word) {
  const sb_symbol* stemmed = sb_stemmer_stem(stemmer_.get(), reinterpret_cast<const sb_symbol*>(word.data()),
                                             static_cast<int>(word.size()));
  if (stemmed == nullptr) throw std::bad_alloc();
  return {reinterpret_cast<const char*>(stemmed), static_cast<size_t>(sb_stemmer_length(stemmer_.get()))};
}

}  // namespace xylem::indexfmt
