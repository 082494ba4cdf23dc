// The objects behind the handles of the C interface.
//
// A handle is a serial number in the guise of a pointer. It is looked up, never dereferenced and never given
// out again, which is what lets a stale one be refused.
#pragma once

#include <atomic>
#include <deque>
#include <exception>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <utility>
#include <variant>

#include "reader/c/boundary.h"
#include "reader/questions/request.h"
#include "xylem/index.h"

namespace xylem::c {

struct IndexState {
  static constexpr const char* kName = "index";

  Index index;
  Snapshot snapshot;
};

struct OptionsState {
  static constexpr const char* kName = "options";

  reader::Request request;  ///< for the calls that give a cursor
  std::vector<std::pair<std::string, std::string>>
      settings;  ///< as given, for a question that is not known yet
  std::shared_ptr<std::atomic<bool>> cancelled;
};

struct ItemState {
  static constexpr const char* kName = "item";

  Item item;
  std::optional<double> score;        ///< of a hit
  std::map<int, std::string> fields;  ///< those handed out, which must stay in place
};

struct CursorState {
  static constexpr const char* kName = "cursor";

  std::optional<Results> results;  ///< for a query; other cursors have their items ready
  std::deque<ItemState> ready;
  std::exception_ptr failure;
};

struct TableState {
  static constexpr const char* kName = "table";

  Snapshot snapshot;
  Question question;
  std::shared_ptr<Rows> rows;  ///< an Arrow stream shares them
  std::string text;            ///< the last that was handed out
};

/// Held by one call at a time. Objects that share caches share one.
using Turn = std::shared_ptr<std::mutex>;

struct Object {
  Turn turn;
  /// Empty once closed.
  std::variant<std::monostate, IndexState, OptionsState, ItemState, CursorState, TableState> state;
};

void* add_handle(Object object);

/// Null if the handle is not open.
std::shared_ptr<Object> find_handle(const void* handle);

template <class Handle, class State>
Handle* make_handle(State state, Turn turn = std::make_shared<std::mutex>()) {
  return static_cast<Handle*>(add_handle({std::move(turn), std::move(state)}));
}

[[noreturn]] void refuse_handle(const void* handle, const char* expected);

/// The sole use of a handle's object, for as long as it lives.
template <class State>
class Use {
 public:
  explicit Use(const void* handle) : object_(find_handle(handle)) {
    if (object_) lock_ = std::unique_lock(*object_->turn);
    if (!object_ || !std::holds_alternative<State>(object_->state)) refuse_handle(handle, State::kName);
  }

  State& operator*() const { return std::get<State>(object_->state); }
  State* operator->() const { return &**this; }
  const Turn& turn() const { return object_->turn; }

 private:
  std::shared_ptr<Object> object_;
  std::unique_lock<std::mutex> lock_;
};

// These give copies, so that the work on them keeps no other thread waiting. Null options are the defaults.
Snapshot snapshot_of(xylem_index* index);
SearchOptions cursor_options(xylem_options* options);
Question question_with(const char* name, const char* subject, xylem_options* options);

}  // namespace xylem::c
