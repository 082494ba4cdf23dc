#include "pipeline/source/parsing/warnings.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace xylem::pipeline {
namespace {

constexpr size_t kSubjectsShown = 10;

}  // namespace

void Warnings::add(std::string_view kind, std::string_view subject,
                   const std::function<std::string()>& message) {
  if (!warn_) return;
  const std::lock_guard lock(mutex_);
  auto known = std::ranges::find(kinds_, kind, &Kind::name);
  if (known == kinds_.end()) known = kinds_.insert(known, {std::string(kind), message()});
  ++known->count;
  std::vector<std::string>& subjects = known->subjects;
  if (subjects.size() <= kSubjectsShown && std::ranges::find(subjects, subject) == subjects.end())
    subjects.emplace_back(subject);
}

void Warnings::flush() {
  const std::lock_guard lock(mutex_);
  for (const Kind& kind : std::exchange(kinds_, {})) {
    std::string others;
    for (size_t i = 1; i < kind.subjects.size(); ++i)
      others += (i == 1 ? ", also for " : " ") + (i < kSubjectsShown ? kind.subjects[i] : "and more");
    warn_(kind.count == 1 ? kind.message
                          : fmt::format("{} ({} warnings of this kind{})", kind.message, kind.count, others));
  }
}

}  // namespace xylem::pipeline
