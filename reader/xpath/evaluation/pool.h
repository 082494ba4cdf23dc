// Scratch containers for code that recurses.
#pragma once

#include <utility>
#include <vector>

namespace xylem::reader::xpath {

/// Lends empty containers and keeps their memory, so that a predicate allocates nothing for each node.
template <class Container>
class Pool {
 public:
  class Loan {
   public:
    explicit Loan(Pool& pool) : pool_(pool), place_(pool.lent_++) {
      if (place_ == pool.kept_.size()) pool.kept_.emplace_back();
      container_.swap(pool.kept_[place_]);
      container_.clear();
    }
    Loan(const Loan&) = delete;
    ~Loan() {
      container_.swap(pool_.kept_[place_]);
      --pool_.lent_;
    }

    Container& operator*() { return container_; }
    Container* operator->() { return &container_; }

   private:
    Pool& pool_;
    size_t place_;
    Container container_;
  };

  /// Loans end in the opposite order, as local variables do.
  Loan lend() { return Loan(*this); }

 private:
  std::vector<Container> kept_;
  size_t lent_ = 0;
};

}  // namespace xylem::reader::xpath
