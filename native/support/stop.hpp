#pragma once

#include <algorithm>
#include <chrono>
#include <cstdint>

namespace fragtree {

// A deadline and a cancel flag. Long loops poll it and return early, leaving whatever they computed valid.
class Stop {
 public:
  Stop() = default;
  // Another thread may set `*cancel`, which must outlive this object.
  Stop(double secondsLeft, const volatile std::int32_t* cancel) : cancel_(cancel) {
    if (secondsLeft < kForever) {
      const std::chrono::duration<double> left(std::max(secondsLeft, 0.0));
      deadline_ = Clock::now() + std::chrono::duration_cast<Clock::duration>(left);
    }
  }

  bool reached() const {
    if (cancel_ != nullptr && *cancel_ != 0) return true;
    return deadline_ != Clock::time_point::max() && Clock::now() >= deadline_;
  }

  // For tight loops: reads the clock only once per batch of `work`, counted in inner steps.
  bool reachedAfter(std::int64_t work) {
    pendingWork_ += work;
    if (pendingWork_ < kWorkPerPoll) return false;
    if (reached()) return true;
    pendingWork_ = 0;
    return false;
  }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr double kForever = 1e9;
  static constexpr std::int64_t kWorkPerPoll = 1 << 14;

  Clock::time_point deadline_ = Clock::time_point::max();
  const volatile std::int32_t* cancel_ = nullptr;
  std::int64_t pendingWork_ = 0;
};

}  // namespace fragtree
