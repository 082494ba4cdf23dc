// The front of the pipeline: finds the input files, parses them side by side, and yields their fragments in
// input order.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "pipeline/source/fragment.h"
#include "pipeline/source/inputs/input_list.h"
#include "pipeline/source/source_options.h"

namespace xylem::pipeline {

class FragmentSource {
 public:
  FragmentSource(InputList inputs, SourceOptions options);
  /// Documents that are already in memory, as if they were one file called `name`.
  FragmentSource(std::string name, std::string bytes, SourceOptions options);
  ~FragmentSource();

  /// The next batch, or nothing at the end. The order, and which InputError is thrown, do not depend on
  /// threads. The warnings are given just before the end or the error.
  std::optional<FragmentBatch> next();

  /// Complete once `next` has returned nothing.
  const SourceReport& report() const;

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace xylem::pipeline
