#include "indexfmt/text/folding.h"

#include <utf8proc.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>

#include "indexfmt/codec/bytes.h"
#include "indexfmt/text/markup.h"
#include "indexfmt/text/repertoire.h"
#include "indexfmt/text/utf8.h"

namespace xylem::indexfmt {
namespace {

constexpr CharRange kHangulVowelsAndFinals[] = {{0x1160, 0x11FF}};

// Unicode's stream-safe limit, which keeps the cost of a cluster bounded.
constexpr size_t kMaxClusterChars = 32;
constexpr size_t kMaxCachedClusters = size_t{1} << 16;
constexpr unsigned kShortClusterBits = 12;

std::string map_by_utf8proc(std::string_view text, int options) {
  utf8proc_uint8_t* mapped = nullptr;
  const utf8proc_ssize_t size = utf8proc_map(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                                             static_cast<utf8proc_ssize_t>(text.size()), &mapped,
                                             static_cast<utf8proc_option_t>(options | UTF8PROC_STABLE));
  const std::unique_ptr<utf8proc_uint8_t, decltype(&std::free)> owner(mapped, std::free);
  return size < 0 ? " " : std::string(reinterpret_cast<const char*>(mapped), static_cast<size_t>(size));
}

/// An unassigned character stays as it is, and nothing combines across it.
std::string transform(std::string_view text, int options) {
  std::string mapped;
  size_t done = 0;
  for (size_t at = 0; at < text.size();) {
    const size_t begin = at;
    if (!is_too_new(take_char(text, at))) continue;
    mapped.append(map_by_utf8proc(text.substr(done, begin - done), options)).append(text, begin, at - begin);
    done = at;
  }
  return mapped += map_by_utf8proc(text.substr(done), options);
}

std::string decompose_and_fold(std::string_view text) {
  constexpr int kOptions = UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT | UTF8PROC_CASEFOLD | UTF8PROC_IGNORE;
  return transform(transform(text, kOptions), kOptions);
}

/// Case folding would make a letter of it.
std::string without_iota_subscript(std::string_view text) {
  constexpr std::string_view kIotaSubscript = "\u0345";
  std::string decomposed = transform(text, UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT);
  for (size_t at = 0; (at = decomposed.find(kIotaSubscript, at)) != std::string::npos;)
    decomposed.erase(at, kIotaSubscript.size());
  return decomposed;
}

}  // namespace

Folder::Folded Folder::fold(std::string_view cluster) const {
  const bool keeps_iota = diacritics_ == Diacritics::kept || diacritics_ == Diacritics::version1;
  const std::string decomposed = decompose_and_fold(keeps_iota ? cluster : without_iota_subscript(cluster));
  const std::string text = transform(apply_diacritics(diacritics_, decomposed), UTF8PROC_COMPOSE);
  Folded folded;
  for (size_t at = 0; at < text.size();) {
    const size_t begin = at;
    FoldedChar& item = folded.chars.emplace_back();
    item.type = class_of(take_char(text, at));
    item.size = static_cast<uint8_t>(text.copy(item.utf8.data(), at - begin, begin));
  }
  const auto is_word = [](const FoldedChar& item) { return item.type == CharClass::word; };
  if (text.size() <= folded.letters.size() && std::ranges::all_of(folded.chars, is_word))
    folded.letters_size = static_cast<uint8_t>(text.copy(folded.letters.data(), text.size()));
  return folded;
}

const Folder::Character& Folder::learn(char32_t c) {
  const size_t page = c / std::tuple_size_v<Page>;
  if (page >= pages_.size()) pages_.resize(page + 1);
  if (!pages_[page]) pages_[page] = std::make_unique<Page>();
  std::string alone;
  append_utf8(c, alone);
  const std::string decomposed = decompose_and_fold(alone);
  const char32_t first = decomposed.empty() ? 0 : first_char(decomposed);
  return (*pages_[page])[c % pages_[page]->size()] = {
             true, decomposed.empty() || is_mark(first) || is_among(kHangulVowelsAndFinals, first),
             fold(alone)};
}

inline const Folder::Character& Folder::character(std::string_view text, size_t& at) {
  const char32_t c = take_char(text, at);
  const size_t page = c / std::tuple_size_v<Page>;
  if (page >= pages_.size() || !pages_[page]) return learn(c);
  const Character& entry = (*pages_[page])[c % pages_[page]->size()];
  return entry.known ? entry : learn(c);
}

bool Folder::combines(std::string_view text, size_t at) {
  return at < text.size() && static_cast<uint8_t>(text[at]) >= 0x80 && character(text, at).combines;
}

const std::vector<FoldedChar>& Folder::fold_cluster(std::string_view text, size_t& at) {
  const size_t begin = at;
  const Character& first = character(text, at);
  size_t chars = 1;
  for (size_t after = at; chars < kMaxClusterChars && at < text.size(); ++chars, at = after) {
    if (static_cast<uint8_t>(text[at]) < 0x80 || !character(text, after).combines) break;
  }
  return (chars == 1 ? first.folded : fold_several(text.substr(begin, at - begin))).chars;
}

std::string Folder::fold_text(std::string_view text) {
  std::string folded;
  for (size_t at = 0; at < text.size();) {
    for (const FoldedChar& item : fold_cluster(text, at)) folded.append(item.utf8.data(), item.size);
  }
  return folded;
}

size_t Folder::fold_letters(std::string_view text, size_t& at, std::span<char> out) {
  size_t begin = at;
  size_t after_next = begin;
  const auto read_next = [&] {
    const bool is_foreign = after_next < text.size() && static_cast<uint8_t>(text[after_next]) >= 0x80;
    return is_foreign ? &character(text, after_next) : nullptr;
  };
  size_t size = 0;
  for (const Character* next = read_next(); next != nullptr && next->folded.letters_size > 0;) {
    const Folded* folded = &next->folded;
    size_t end = begin;
    size_t chars = 0;
    do {
      end = after_next;
      next = read_next();
    } while (++chars < kMaxClusterChars && next != nullptr && next->combines);
    if (chars > 1) folded = &fold_several(text.substr(begin, end - begin));
    if (folded->letters_size == 0 || size + folded->letters.size() > out.size()) break;
    std::memcpy(&out[size], folded->letters.data(), folded->letters.size());
    size += folded->letters_size;
    begin = end;
  }
  at = begin;
  return size;
}

const Folder::Folded& Folder::fold_several(std::string_view cluster) {
  if (cluster.size() > sizeof(uint64_t)) return fold_and_keep(cluster);
  if (short_clusters_.empty()) short_clusters_.resize(size_t{1} << kShortClusterBits);
  const uint64_t bytes = load_short(cluster);
  ShortCluster& cached = short_clusters_[bytes * 0x9E3779B97F4A7C15 >> (64 - kShortClusterBits)];
  if (cached.bytes != bytes) cached = {bytes, fold_and_keep(cluster)};
  return cached.folded;
}

const Folder::Folded& Folder::fold_and_keep(std::string_view cluster) {
  cluster_.assign(cluster);
  if (const auto found = clusters_.find(cluster_); found != clusters_.end()) return found->second;
  if (clusters_.size() >= kMaxCachedClusters) clusters_.clear();
  return clusters_.emplace(cluster_, fold(cluster_)).first->second;
}

}  // namespace xylem::indexfmt
