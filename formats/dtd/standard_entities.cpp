#include <algorithm>

#include "formats/dtd/dtd.h"

namespace xylem::formats {
namespace {

/// Holds no pointers, so the table needs no relocation when a program starts.
struct StandardEntity {
  char name[32];
  char characters[8];
};

constexpr StandardEntity kByName[] = {
#include "embedded/standard_entities.inc"
};

}  // namespace

std::optional<std::string_view> standard_entity(std::string_view name) {
  const auto* found = std::partition_point(std::begin(kByName), std::end(kByName),
                                           [&](const StandardEntity& entity) { return entity.name < name; });
  if (found == std::end(kByName) || found->name != name) return std::nullopt;
  return found->characters;
}

}  // namespace xylem::formats
