#pragma once

#include <map>
#include <mutex>
#include <optional>

namespace robustalign::detail {

/// Values that are made when they are first asked for, and kept. Any thread may ask: one makes the value, and the
/// others that want the same key wait. If making it throws, the next caller tries again.
template <class Key, class Value>
class Memo {
 public:
  /// The reference lasts as long as this object.
  template <class Make>
  const Value& get(const Key& key, Make make) const {
    std::unique_lock all(mutex_);
    Slot& slot = slots_[key];
    all.unlock();
    const std::scoped_lock own(slot.mutex);
    if (!slot.value) slot.value.emplace(make());
    return *slot.value;
  }

  bool contains(const Key& key) const {
    const std::scoped_lock all(mutex_);
    return slots_.contains(key);
  }

 private:
  struct Slot {
    std::mutex mutex;
    std::optional<Value> value;
  };
  mutable std::mutex mutex_;
  mutable std::map<Key, Slot> slots_;
};

}  // namespace robustalign::detail
