#include "reader/c/handles.h"

#include <fmt/core.h>

#include <bit>
#include <cstdint>
#include <unordered_map>

namespace xylem::c {
namespace {

struct Registry {
  std::mutex mutex;
  std::unordered_map<const void*, std::shared_ptr<Object>> objects;
  uintptr_t issued = 0;
};

/// Never destroyed, so that handles can be closed while the program exits.
Registry& registry() {
  static auto* const instance = new Registry;
  return *instance;
}

std::shared_ptr<Object> remove_handle(const void* handle) {
  Registry& all = registry();
  const std::lock_guard lock(all.mutex);
  auto entry = all.objects.extract(handle);
  return entry ? std::move(entry.mapped()) : nullptr;
}

}  // namespace

void* add_handle(Object object) {
  auto shared = std::make_shared<Object>(std::move(object));
  Registry& all = registry();
  const std::lock_guard lock(all.mutex);
  // Aligned as an address would be, for languages that check.
  void* const handle = std::bit_cast<void*>(++all.issued * alignof(std::max_align_t));
  all.objects.emplace(handle, std::move(shared));
  return handle;
}

std::shared_ptr<Object> find_handle(const void* handle) {
  Registry& all = registry();
  const std::lock_guard lock(all.mutex);
  const auto found = all.objects.find(handle);
  return found != all.objects.end() ? found->second : nullptr;
}

void refuse_handle(const void* handle, const char* expected) {
  misuse(fmt::format("the {} handle is {}", expected,
                     handle == nullptr ? "NULL" : "closed, or of another type"));
}

}  // namespace xylem::c

xylem_status xylem_close(void* handle) {
  using namespace xylem::c;
  return guarded([&] {
    if (handle == nullptr) return;
    const std::shared_ptr<Object> object = remove_handle(handle);
    if (!object) misuse("the handle is closed already");
    const std::lock_guard lock(*object->turn);
    object->state = std::monostate();
  });
}
