// To the command, all names are UTF-8, whatever locales the system has.
//
// libarchive asks nl_langinfo which character set to give members' names in, and has no option for it. Only a
// locale's files can change glibc's answer, and a small system has none, so the program answers by itself.
#include <langinfo.h>

#include <clocale>

extern "C" [[gnu::visibility("default")]] char* nl_langinfo(nl_item item) noexcept {
  static const locale_t plain = newlocale(LC_ALL_MASK, "C", nullptr);
  return item == CODESET ? const_cast<char*>("UTF-8") : nl_langinfo_l(item, plain);
}
