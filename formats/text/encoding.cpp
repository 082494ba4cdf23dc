#include "formats/text/encoding.h"

#include <utf8proc.h>

#include <algorithm>
#include <cctype>
#include <cstdint>
#include <cstring>

#include "formats/text/declaration.h"
#include "formats/text/transcoder.h"

namespace xylem::formats {
namespace {

using namespace std::string_view_literals;
constexpr size_t kNone = std::string_view::npos;

struct Alias {
  std::string_view labels;  ///< each between blanks, in capitals and without punctuation
  std::string_view literal;
  std::string_view customary;
};

constexpr Alias kAliases[] = {
    {" UTF8 UTF8SIG UTF8BOM UTF8MB4 UNICODE11UTF8 CP65001 ", "", ""},
    {" UTF16 UTF16LE UCS2 UCS2LE UNICODE UNICODELITTLE ISO10646UCS2 CSUNICODE ", "UTF-16LE", "UTF-16LE"},
    {" UTF16BE UCS2BE UNICODEBIG UNICODEFFFE ", "UTF-16BE", "UTF-16BE"},
    {" UTF32 UTF32LE UCS4 UCS4LE ISO10646UCS4 ", "UTF-32LE", "UTF-32LE"},
    {" UTF32BE UCS4BE ", "UTF-32BE", "UTF-32BE"},
    {" ISO88591 LATIN1 L1 ISOLATIN1 CP819 ", "ISO-8859-1", "CP1252"},
    {" WINDOWS1252 CP1252 XCP1252 WIN1252 ANSI ", "CP1252", "CP1252"},
    {" ISO88599 LATIN5 ", "ISO-8859-9", "CP1254"},
    {" ISO88598I ", "ISO-8859-8", "ISO-8859-8"},
    {" TIS620 ISO885911 WINDOWS874 ", "CP874", "CP874"},
    {" EUCKR KSC5601 KSC56011987 KSC56011989 KOREAN ", "EUC-KR", "CP949"},
    {" WINDOWS949 XWINDOWS949 MS949 UHC ", "CP949", "CP949"},
    {" GB2312 GB231280 EUCCN CHINESE XGBK WINDOWS936 ", "GBK", "GBK"},
    {" SHIFTJIS SJIS XSJIS MSKANJI MS932 WINDOWS31J WINDOWS932 ", "CP932", "CP932"},
    {" EUCJP XEUCJP ", "EUC-JP", "EUC-JP-MS"},
    {" BIG5 XXBIG5 CNBIG5 WINDOWS950 ", "BIG5", "BIG5"},
    {" MACROMAN XMACROMAN ", "MACINTOSH", "MACINTOSH"},
    {" XMACCYRILLIC ", "MAC-CYRILLIC", "MAC-CYRILLIC"},
};

bool is_alphanumeric(char c) { return std::isalnum(static_cast<unsigned char>(c)) != 0; }

Place place_in(std::string_view text, size_t offset, const std::string& file_name) {
  const std::string_view before = text.substr(0, offset);
  const auto lines = static_cast<uint64_t>(std::count(before.begin(), before.end(), '\n'));
  return {file_name, lines + 1, offset - (before.rfind('\n') + 1) + 1};
}

std::string encoding_of_file(std::string_view bytes, const std::string& file_name) {
  const Signature signature = read_signature(bytes);
  if (signature.kind == Signature::Kind::byte_order_mark || signature.kind == Signature::Kind::wide) {
    return signature.encoding;
  }
  bytes.remove_prefix(std::min(bytes.find_first_not_of(" \t\r\n"), bytes.size()));
  const std::string head = decode_all(bytes.substr(0, 1024), signature.encoding);
  const std::string label = begins_with_declaration(head) ? parse_declaration(head).encoding : "";
  if (label.empty()) return signature.encoding;
  const auto encoding = find_encoding(label);
  if (!encoding) {
    throw InputError(InputError::Kind::malformed, {file_name, 1},
                     "the encoding '" + label + "' is unknown; declare one that `iconv -l` lists");
  }
  return code_unit_size(*encoding) > 1 ? "" : *encoding;
}

/// The share of the non-ASCII characters of `sample`, read in `encoding`, whose UTF-8 begins in [low, high].
double share_of_script(std::string_view sample, const char* encoding, std::string_view low,
                       std::string_view high) {
  const auto decoder = Decoder::open(encoding);
  if (!decoder) return 0;
  std::string text;
  decoder->decode(sample, false, text);
  if (text.find(kUndecodable) != kNone) return 0;
  double all = 0;
  double inside = 0;
  for (size_t at = 0; at < text.size(); ++at) {
    if ((text[at] & 0xC0) != 0xC0) continue;
    const std::string_view character = std::string_view(text).substr(at, low.size());
    all += 1;
    inside += character >= low && character <= high ? 1 : 0;
  }
  return inside / std::max(all, 1.0);
}

/// In Western text, bytes over 127 mostly stand alone.
bool has_runs_of_high_bytes(std::string_view sample) {
  size_t high = 0;
  size_t paired = 0;
  for (size_t at = 0; at + 1 < sample.size(); ++at) {
    high += (sample[at] & 0x80) != 0 ? 1 : 0;
    paired += (sample[at] & sample[at + 1] & 0x80) != 0 ? 1 : 0;
  }
  return paired * 3 > high;
}

}  // namespace

std::string decode_file(std::string_view bytes, const std::string& file_name) {
  const std::string encoding = encoding_of_file(bytes, file_name);
  if (!encoding.empty() && !Decoder::open(encoding)) throw missing_encoding(encoding, {file_name});
  std::string text = decode_all(bytes, encoding);
  if (text.starts_with(kByteOrderMark)) text.erase(0, kByteOrderMark.size());
  if (const size_t bad = find_invalid_utf8(text); bad != kNone) {
    throw InputError(InputError::Kind::malformed, place_in(text, bad, file_name),
                     "these bytes are not " + describe_encoding(encoding) + "; the file may be in " +
                         likely_encoding(bytes) + ", so save it as UTF-8");
  }
  return text;
}

std::optional<std::string> find_encoding(std::string_view label, bool literally) {
  std::string name;
  std::string bare;
  for (const char c : label) {
    // A slash would reach iconv's options, such as //IGNORE.
    if (!is_alphanumeric(c) && "-_.: "sv.find(c) == kNone) return std::nullopt;
    name += static_cast<char>(std::toupper(static_cast<unsigned char>(c)));
    if (is_alphanumeric(c)) bare += name.back();
  }
  if (bare.empty()) return std::nullopt;
  const std::string word = ' ' + bare + ' ';
  for (const Alias& alias : kAliases) {
    if (alias.labels.find(word) != kNone) return std::string(literally ? alias.literal : alias.customary);
  }
  if (Decoder::open(name)) return name;
  if (bare.starts_with("WIN")) bare.replace(0, bare.find_first_of("0123456789"), "CP");
  if (Decoder::open(bare)) return bare;
  return std::nullopt;
}

std::string describe_encoding(const std::string& encoding) { return encoding.empty() ? "UTF-8" : encoding; }

size_t code_unit_size(std::string_view encoding) {
  return encoding.starts_with("UTF-16") ? 2 : encoding.starts_with("UTF-32") ? 4 : 1;
}

Signature read_signature(std::string_view bytes) {
  using enum Signature::Kind;
  if (bytes.starts_with(kByteOrderMark)) return {byte_order_mark, ""};
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return {byte_order_mark, "UTF-32LE"};
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return {byte_order_mark, "UTF-32BE"};
  if (bytes.starts_with("\xFF\xFE")) return {byte_order_mark, "UTF-16LE"};
  if (bytes.starts_with("\xFE\xFF")) return {byte_order_mark, "UTF-16BE"};
  if (bytes.starts_with("\x4C\x6F\xA7\x94")) return {ebcdic, "IBM037"};
  if (bytes.size() < 4) return {};
  const auto is_plain = [&](size_t at) { return bytes[at] >= '\t' && bytes[at] <= '~'; };
  if (is_plain(0) && bytes[1] == 0) return {wide, bytes.substr(2, 2) == "\0\0"sv ? "UTF-32LE" : "UTF-16LE"};
  if (is_plain(1) && bytes[0] == 0) return {wide, "UTF-16BE"};
  if (bytes.starts_with("\0\0\0<"sv)) return {wide, "UTF-32BE"};
  return {};
}

Utf8Character first_utf8_character(std::string_view text) {
  int32_t code = 0;
  const utf8proc_ssize_t size = utf8proc_iterate(reinterpret_cast<const uint8_t*>(text.data()),
                                                 static_cast<utf8proc_ssize_t>(text.size()), &code);
  return size > 0 ? Utf8Character{static_cast<char32_t>(code), static_cast<size_t>(size)} : Utf8Character{};
}

size_t utf8_character_size(std::string_view text) {
  return !text.empty() && static_cast<uint8_t>(text[0]) < 0x80 ? 1 : first_utf8_character(text).size;
}

size_t find_invalid_utf8(std::string_view text) {
  for (size_t at = 0; at < text.size();) {
    const size_t size = utf8_character_size(text.substr(at));
    if (size == 0) return at;
    at += size;
  }
  return kNone;
}

bool is_ascii(std::string_view text) {
  uint64_t bits = 0;
  for (; text.size() >= sizeof bits; text.remove_prefix(sizeof bits)) {
    uint64_t word = 0;
    std::memcpy(&word, text.data(), sizeof word);
    bits |= word;
  }
  for (const char c : text) bits |= static_cast<unsigned char>(c);
  return (bits & 0x8080808080808080) == 0;
}

std::string likely_encoding(std::string_view sample) {
  const auto first = std::find_if(sample.begin(), sample.end(), [](char c) { return (c & 0x80) != 0; });
  sample = sample.substr(static_cast<size_t>(first - sample.begin()), 4096);
  const size_t bad = find_invalid_utf8(sample);
  if (bad == kNone || (bad > 0 && bad + 3 >= sample.size())) return "UTF-8";
  if (share_of_script(sample, "CP932", "\xE3\x81", "\xE3\x83") > 0.2) return "Shift_JIS";
  if (!has_runs_of_high_bytes(sample)) return "windows-1252";
  if (share_of_script(sample, "EUC-JP", "\xE3\x81", "\xE3\x83") > 0.2) return "EUC-JP";
  if (share_of_script(sample, "EUC-KR", "\xEA\xB0", "\xED\x9E") > 0.8) return "EUC-KR";
  if (share_of_script(sample, "GB2312", "\xE4", "\xE9") > 0.6) return "GBK";
  if (share_of_script(sample, "BIG5", "\xE4", "\xE9") > 0.6) return "Big5";
  if (share_of_script(sample, "CP1251", "\xD0\xB0", "\xD1\x8F") > 0.5) return "windows-1251";
  if (share_of_script(sample, "KOI8-R", "\xD0\xB0", "\xD1\x8F") > 0.5) return "KOI8-R";
  return "windows-1252";
}

}  // namespace xylem::formats
