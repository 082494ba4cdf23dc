#include <fmt/core.h>

#include <algorithm>

#include "indexfmt/codec/hash.h"
#include "indexfmt/text/stemmer.h"

namespace xylem::indexfmt {
namespace {

/// Each word is stemmed alone, and the first of each script with each ending. Indexes record the outcome, so
/// the lists must not change within a format version.
struct StemProbes {
  std::string_view languages;
  std::string_view words;
  std::string_view endings;
};

constexpr StemProbes kStemProbes[] = {
    {"greek", "ανθρωπ παιδι γραφ",
     "ος ου ο ε οι ων ους α ας ες η ης ια ιων ουμε ετε ουν οντας ισμος ικος ματα ηκα"},
    {"russian", "красив ёлк актёр",
     "ый ая ое ые ого ому ыми ость ости ейший ать ает ают ал ала вши ся ами ов ь ём ёт"},
    {"arabic", "كتاب والكتاب بالمدرسة فسيكتبون أأكل كَتَبَ", "ة ات ان ون ين ي ك ه ها هم نا كم وا تم تما ى"},
    {"yiddish", "קינד געזאגט אויסגעפונען", "ער ן ען ס עס ע ט סט עם ונג קייט לעך דיק ים ות"},
    {"hindi nepali", "लड़क किताब गर", "ा े ी ों ें ियां ाना ता ती ेगा कर हरू को ले लाई मा छन् यो"},
    {"tamil", "மரங் அவன் எப்படி", "கள் களை களில் ை ால் ுக்கு ின் ும் ான் ார்கள் கிறது ாக"},
    {"armenian", "գրադարան տուն", "ը ն ի ից ով ում ներ ների ներում ական ություն ել ած ացի"},
    {"",  // the Latin script
     "maranit skis skies dying vying added ebbed evening news pasted universal lateral emergency organic "
     "generously communism arsenal geologist häuser haeuser lehrerinnen sammeln systeme gebeurtenissen l'eau "
     "bijoux mauvais divano informacion evolucion kitapları ţării țării șanse bhfuil memperbaiki člancima",
     "a e i o s t n y é ó á ä å ı as es is os us en er et em in on an ar ir or at it ul ed ly al ée és ées "
     "ía ão ões "
     "ait ais ant ent ing ies ied ful ism ist ity ive ize ous ung est ern ene ane ens ets ede ert lig els "
     "ado ida ara era ato ita are ere ire ava ano ban ból nak val ért ssa stä lle ksi kin lar ler dan nin "
     "ami ima oga ega ais ams oms ose iai aren etan ekin tzen kan nya lah ach acht eacht íocht ilor ului "
     "able ance ence ment ness tion ation ator heid heit keit lich isch ende heten ning euse ique isme ité "
     "ement issons èrent ación ución aciones amente idad ismo ando iendo ação ações mente azione "
     "amento ità ează itate tje lijk baar ingly fulness ational ogist"}};

const StemProbes& probes_for(std::string_view language) {
  const StemProbes* probes = kStemProbes;
  while (!probes->languages.empty() && probes->languages.find(language) == std::string_view::npos) ++probes;
  return *probes;
}

template <class Visit>
void for_each_probe(std::string_view list, Visit visit) {
  for (size_t begin = 0, end = 0; begin < list.size(); begin = end + 1) {
    end = std::min(list.find(' ', begin), list.size());
    visit(list.substr(begin, end - begin));
  }
}

}  // namespace

std::string stemmer_version(const TextSettings& settings) {
  if (settings.format_version == 1) return "snowball 2.2";  // whatever the library was
  if (!has_stemmer(settings.language)) return "none";
  Stemmer stemmer(settings.language);
  uint64_t sum = 0;
  const auto add = [&](std::string_view word) { sum = hash(stemmer.stem(word), sum); };
  const StemProbes& probes = probes_for(settings.language);
  for_each_probe(probes.words, add);
  const std::string root(probes.words.substr(0, probes.words.find(' ')));
  for_each_probe(probes.endings, [&](std::string_view ending) { add(root + std::string(ending)); });
  return fmt::format("snowball {:08x}", static_cast<uint32_t>(sum));
}

}  // namespace xylem::indexfmt
