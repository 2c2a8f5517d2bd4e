// A bounded cache of results.

#pragma once

#include <cstdint>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

namespace aberration {

// Remembers results by lists of numbers. Projections of an array repeat a lot,
// so most of them are never solved. When full, it starts afresh.
template <typename Value>
class Memo {
 public:
  // The result lasts until the next call.
  template <typename Compute>
  const Value& get(const std::vector<std::uint32_t>& numbers,
                   const Compute& compute) {
    key_.assign(reinterpret_cast<const char*>(numbers.data()),
                numbers.size() * sizeof(std::uint32_t));
    const auto found = values_.find(key_);
    if (found != values_.end()) return found->second;
    bytes_ += 2 * key_.size() + kBytesPerEntry;
    if (bytes_ > kMaxBytes) {
      values_.clear();
      bytes_ = 0;
    }
    return values_.emplace(key_, compute()).first->second;
  }

 private:
  static constexpr std::size_t kBytesPerEntry = 256;
  static constexpr std::size_t kMaxBytes = 1 << 24;

  std::string key_;
  std::unordered_map<std::string, Value> values_;
  std::size_t bytes_ = 0;
};

}  // namespace aberration
