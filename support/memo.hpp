#pragma once

#include <deque>
#include <functional>
#include <list>
#include <memory>
#include <mutex>

namespace crosspoint {

/// Remembers the results of a costly function for all threads. A result is kept while someone holds
/// it, and the last few for longer.
template <class Key, class Result>
class Memo {
 public:
  std::shared_ptr<const Result> get(const Key& key, const auto& compute) {
    const std::shared_ptr<Entry> entry = entry_for(key);
    const std::scoped_lock lock(entry->mutex);
    if (!entry->result) {
      entry->result = std::make_unique<const Result>(compute());
    }
    return {entry, entry->result.get()};
  }

 private:
  struct Entry {
    explicit Entry(Key its_key) : key(std::move(its_key)) {}

    Key key;
    std::mutex mutex;
    std::unique_ptr<const Result> result;
  };

  std::shared_ptr<Entry> entry_for(const Key& key) {
    constexpr std::size_t most_kept = 4;
    const std::scoped_lock lock(mutex_);
    entries_.remove_if(std::mem_fn(&std::weak_ptr<Entry>::expired));
    for (const std::weak_ptr<Entry>& each : entries_) {
      if (std::shared_ptr<Entry> entry = each.lock(); entry && entry->key == key) {
        return entry;
      }
    }
    if (kept_.size() == most_kept) {
      kept_.pop_front();
    }
    entries_.push_back(kept_.emplace_back(std::make_shared<Entry>(key)));
    return kept_.back();
  }

  std::mutex mutex_;
  std::list<std::weak_ptr<Entry>> entries_;
  std::deque<std::shared_ptr<Entry>> kept_;
};

}  // namespace crosspoint
