#include "reader/search/query/stop_words.h"

#include <utility>

namespace xylem::reader::search {
namespace {

// Articles, pronouns, prepositions, conjunctions, auxiliaries and question words; also what an apostrophe
// leaves.
constexpr std::pair<std::string_view, std::string_view> kLists[] = {
    {"danish",
     "af at blev da de dem den denne der deres det dette du efter eller en er et for fra ham han hans har "
     "havde hun "
     "hvad hvem hvor hvordan i ikke jeg kan med men mig min når og om op på sig sin skal som så til ud var "
     "ved vi vil"},
    {"dutch",
     "aan al als bij dan dat de deze die dit door een en er had heb hebben heeft het hij hoe ik in is je kan "
     "maar me "
     "met na naar niet nog of om ook op over te tot uit van voor waar was wat we welke werd wie wordt zal ze "
     "zich zij "
     "zijn zo zou"},
    {"english",
     "a about above after again against all also am an and any are as at be because been before being below "
     "between "
     "both but by can could did do does doing down during each few for from further had has have having he "
     "her here "
     "hers him his how i if in into is it its itself may me might more most must my no nor not of off on "
     "once only or "
     "other our out over own s same shall she should so some such t than that the their them then there "
     "these they "
     "this those through to too under until up very was we were what when where which while who whom whose "
     "why will "
     "with would you your"},
    {"finnish",
     "ei että he hän ja jo joka jos kanssa kuin kuka kun me mikä minä missä miten mitä mutta myös ne niin "
     "nämä ole "
     "olen oli olla on ovat se sekä sen sinä tai te tämä vaan"},
    {"french",
     "à au aux avec c ce ces cet cette comme comment d dans de des dont du elle elles en est et être il ils "
     "j je l la "
     "le les leur leurs lui m ma mais me mes mon n ne nos notre nous on ont ou par pas pour pourquoi qu "
     "quand que quel "
     "quelle quelles quels qui quoi s sa sans se ses si son sont sur t te tu un une vos votre vous y"},
    {"german",
     "aber als am an auch auf aus bei bin bis da das dass dem den denn der des die diese dieser dieses doch "
     "du durch "
     "ein eine einem einen einer eines er es für haben hat hatte ich ihm ihn ihr ihre im in ist kann man "
     "mich mir mit "
     "nach nicht noch nur ob oder sein seine sich sie sind so über um und uns unter vom von vor wann war "
     "warum was "
     "welche welcher welches wenn wer werden wie wir wird wo wurde zu zum zur"},
    {"italian",
     "a ad agli ai al all alla alle anche che chi ci come con cosa cui d da dal dall dalla degli dei del "
     "dell della "
     "delle di dove e ed era gli ha hanno i il in io l la le lei lo loro lui ma mi ne nei nel nell nella noi "
     "non o per "
     "perché quale quando quello questa questo se si sono su sua sul sulla suo tra tu un una uno voi"},
    {"norwegian",
     "at av ble da de dem den denne der det dette du eller en er et etter for fra hadde han hans har hun hva "
     "hvem hvor "
     "hvordan i ikke jeg kan med meg men min når og om opp på seg sin skal som så til ut var ved vi vil å"},
    {"portuguese",
     "a ao aos as com como da das de do dos e ela elas ele eles em entre era essa esse esta este eu foi há "
     "isso lhe "
     "mais mas me na não nas no nos o onde os ou para pela pelo por qual quando que quem são se sem ser seu "
     "seus sua "
     "suas também tem um uma"},
    {"russian",
     "а без бы был была были было быть в во вы где да для до его ее если есть же за и из или их к как какой "
     "когда кто "
     "ли мы на над не него нет ни но о об он она они оно от по под почему при с со так там то ты у уже чем "
     "что чтобы "
     "эта эти это этот я"},
    {"spanish",
     "a al como con cual cuando de del desde donde e el ella ellas ellos en entre era es esa ese esta estas "
     "este esto "
     "estos fue ha han hay la las le les lo los más me mi muy ni no nos o para pero por porque que quien se "
     "ser si sin "
     "sobre son su sus también te tu un una unas uno unos y ya yo"},
    {"swedish",
     "att av blev de dem den denna det detta du där efter eller en ett från för hade han hans har hon hur i "
     "inte jag "
     "kan med men mig min när och om på sig sin ska som så till upp ut vad var vem vi vid vilken är"},
    {"turkish",
     "ama ben bir biz bu çok da daha de en gibi hangi her için ile ise ki kim mi mı nasıl ne neden o sen şu "
     "ve veya ya"},
};

}  // namespace

std::string_view stop_words_of(std::string_view language) {
  if (language == "porter") language = "english";
  for (const auto& [name, words] : kLists) {
    if (name == language) return words;
  }
  return {};
}

}  // namespace xylem::reader::search
