// XPath: the options of a query, and its results.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <variant>
#include <vector>

#include "xylem/node.h"

namespace xylem {

namespace reader {
class QueryExecution;
}

using Value = std::variant<bool, double, std::string>;

/// XPath's string() of it.
std::string to_string(const Item& item);

struct QueryOptions {
  std::map<std::string, Value> variables;         ///< by name, without the `$`
  std::map<std::string, std::string> namespaces;  ///< prefix to URI
  bool strict_namespaces = false;                 ///< XPath 1.0's own rule for names
  std::vector<std::string> documents;             ///< names or globs; empty for all
  /// Asked now and then, perhaps from several threads. Once it says so, the work throws ErrorCode::cancelled.
  std::function<bool()> cancelled;
  /// How deep brackets, predicates and calls may nest; at most 400. Each level takes about 10 KB of stack.
  uint64_t nesting_limit = 100;
  /// The bytes of text that may be joined into one element's string value. Past it comes ErrorCode::limit.
  uint64_t text_limit = UINT64_MAX;
  /// Conditions on the index's columns, as `year>=2015`. Only documents that meet them are seen.
  std::vector<std::string> filters;
  /// The most threads that a slow query may use; 0 for one on each core.
  uint64_t threads = 0;
};

/// Results in their order, computed as they are read. It keeps the index open. Use it from one thread at a
/// time.
class Results {
 public:
  struct Group {
    std::string value;
    uint64_t count = 0;
  };

  class Iterator {
   public:
    explicit Iterator(Results& results) : results_(&results), item_(results.next()) {}
    const Item& operator*() const { return *item_; }
    Iterator& operator++() {
      item_ = results_->next();
      return *this;
    }
    bool operator==(std::nullptr_t) const { return !item_; }

   private:
    Results* results_;
    std::optional<Item> item_;
  };

  Results(Results&&) noexcept;
  Results& operator=(Results&&) noexcept;
  ~Results();

  /// Whether the items are nodes, which is known before any is read.
  bool yields_nodes() const;

  std::optional<Item> next();
  Iterator begin() { return Iterator(*this); }
  static std::nullptr_t end() { return nullptr; }

  /// Uses up the remaining results and counts them, often without visiting them.
  uint64_t count();

  /// Uses up the remaining nodes, and counts them under each string that `xpath` gives for them; the largest
  /// first.
  std::vector<Group> group_by(std::string_view xpath);

  /// The plan, for people, with estimates and the rows seen so far.
  std::string explain() const;

  /// Advice for people, such as a name that occurs nowhere and the nearest that does.
  std::vector<std::string> hints() const;

 private:
  friend class Snapshot;
  friend struct reader::Access;
  explicit Results(std::unique_ptr<reader::QueryExecution> run);

  std::unique_ptr<reader::QueryExecution> run_;
};

}  // namespace xylem
