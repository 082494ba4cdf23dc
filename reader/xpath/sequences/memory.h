// The limits on what a query may hold: sequences that are sorted or kept, hash tables, and strings that it
// builds.
#pragma once

#include <cstddef>

namespace xylem::reader::xpath {

/// What one thread of a query holds in all.
class MemoryBudget {
 public:
  /// One container's part of it, which is given back when the share ends.
  class Share {
   public:
    /// Without a budget there is no limit.
    explicit Share(MemoryBudget* budget) : budget_(budget) {}
    Share(const Share&) = delete;
    ~Share() {
      if (budget_ != nullptr) budget_->used_ -= bytes_;
    }

    /// Throws ErrorCode::limit.
    void add(size_t bytes);

   private:
    MemoryBudget* budget_;
    size_t bytes_ = 0;
  };

 private:
  size_t used_ = 0;
};

/// About what an entry of a hash table takes, beside the bytes of its key.
inline constexpr size_t kHashEntryBytes = 96;

/// Throws ErrorCode::limit if a string that the query is building has grown too long.
void check_built_string(size_t bytes);

}  // namespace xylem::reader::xpath
