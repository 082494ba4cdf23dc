// XML Schema, reduced to what a DTD could say, and the data types of its leaves.
#pragma once

#include "formats/schema/schema.h"

namespace xylem::formats {

/// The element types of an XML Schema and of all that it includes and imports. Throws InputError.
Schema read_xsd(const Resource& main, Resolver& resolver, const Warn& warn);

}  // namespace xylem::formats
