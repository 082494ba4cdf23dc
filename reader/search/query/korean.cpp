#include "reader/search/query/korean.h"

#include <algorithm>
#include <numeric>
#include <string_view>

#include "indexfmt/text/characters.h"
#include "indexfmt/text/utf8.h"

namespace xylem::reader::search {
namespace {

/// Many particles have one form after a consonant and another after a vowel.
enum class After : uint8_t { any, consonant, vowel, vowel_or_rieul };

struct Particle {
  std::string_view text;
  After after = After::any;
  bool ends_nouns = false;  ///< as in 결과 and 회의, so it is not taken off a word of two syllables
};

constexpr Particle kParticles[] = {{"은", After::consonant},
                                   {"는", After::vowel},
                                   {"을", After::consonant},
                                   {"를", After::vowel},
                                   {"이", After::consonant, true},
                                   {"가", After::vowel, true},
                                   {"과", After::consonant, true},
                                   {"와", After::vowel, true},
                                   {"으로", After::consonant},
                                   {"로", After::vowel_or_rieul, true},
                                   {"으로서", After::consonant},
                                   {"로서", After::vowel_or_rieul},
                                   {"으로써", After::consonant},
                                   {"로써", After::vowel_or_rieul},
                                   {"으로부터", After::consonant},
                                   {"로부터", After::vowel_or_rieul},
                                   {"이나", After::consonant},
                                   {"나", After::vowel, true},
                                   {"이랑", After::consonant},
                                   {"랑", After::vowel, true},
                                   {"이란", After::consonant},
                                   {"란", After::vowel, true},
                                   {"이라고", After::consonant},
                                   {"라고", After::vowel},
                                   {"이라는", After::consonant},
                                   {"라는", After::vowel},
                                   {"의", After::any, true},
                                   {"도", After::any, true},
                                   {"만", After::any, true},
                                   {"에"},
                                   {"에서"},
                                   {"에게"},
                                   {"에게서"},
                                   {"께"},
                                   {"께서"},
                                   {"한테"},
                                   {"부터"},
                                   {"까지"},
                                   {"보다"},
                                   {"처럼"},
                                   {"마다"},
                                   {"조차"},
                                   {"마저"},
                                   {"밖에"},
                                   {"만큼"}};

/// These can follow another particle, as in 에서는 and 과의.
constexpr std::string_view kSecondParticles[] = {"는", "은", "도", "만", "의", "부터"};

bool may_follow(After after, char32_t syllable) {
  if (after == After::any || !indexfmt::is_hangul_syllable(syllable)) return true;
  constexpr char32_t kFirstSyllable = 0xAC00, kFinals = 28, kRieul = 8;
  const char32_t final_consonant = (syllable - kFirstSyllable) % kFinals;
  if (after == After::consonant) return final_consonant != 0;
  return final_consonant == 0 || (after == After::vowel_or_rieul && final_consonant == kRieul);
}

/// Whether `test` holds for a particle that the characters spell, alone or with a second one.
template <class Test>
bool spells_particle(std::span<const std::string> characters, Test test) {
  const std::string text = std::accumulate(characters.begin(), characters.end(), std::string());
  return std::ranges::any_of(kParticles, [&](const Particle& particle) {
    if (!text.starts_with(particle.text)) return false;
    const std::string_view second = std::string_view(text).substr(particle.text.size());
    // 어린이는 is 어린이 and 는: the particles of subject and object take no second one.
    const bool is_last = std::string_view("은는을를이가의도나").find(particle.text) != std::string_view::npos;
    return (second.empty() || (!is_last && std::ranges::count(kSecondParticles, second) > 0)) &&
           test(particle);
  });
}

}  // namespace

size_t particle_length(std::span<const std::string> characters) {
  constexpr size_t kLongest = 5;
  for (size_t length = std::min(kLongest + 1, characters.size()); length-- > 1;) {
    const size_t left = characters.size() - length;
    const auto fits = [&](const Particle& particle) {
      return (left > 1 || !particle.ends_nouns) &&
             may_follow(particle.after, indexfmt::first_char(characters[left - 1]));
    };
    if (spells_particle(characters.last(length), fits)) return length;
  }
  return 0;
}

bool is_particle(std::span<const std::string> characters) {
  return spells_particle(characters, [](const Particle&) { return true; });
}

}  // namespace xylem::reader::search
