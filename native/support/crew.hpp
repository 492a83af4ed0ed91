#pragma once

#include <atomic>
#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

#include "support/buffer.hpp"
#include "support/dispatch.hpp"

namespace fragtree {

// The threads of one solve: the caller's, and helpers that start when there is first work for them. Tasks must not
// depend on each other or on who runs them, and then no result depends on the number of threads.
class Crew {
 public:
  explicit Crew(Index size = 1) : size_(size) {}
  Crew(const Crew&) = delete;
  Crew& operator=(const Crew&) = delete;
  ~Crew();

  Index size() const { return size_; }

  // Runs task(0) … task(count − 1), starting them in order, and throws what one of them has thrown.
  void forEach(Index count, const std::function<void(Index)>& task);

 private:
  void hire(Index helpers);
  void serve();
  void runTasks(std::unique_lock<std::mutex>& lock);

  Index size_;
  std::vector<std::thread> helpers_;

  // All changed under the mutex. The atomic ones are also watched without it.
  std::mutex mutex_;
  std::condition_variable wake_;
  std::condition_variable done_;
  const std::function<void(Index)>* task_ = nullptr;
  InstructionSet instructionSet_ = InstructionSet::baseline;
  Index count_ = 0;
  std::atomic<Index> unstarted_ = 0;
  std::atomic<Index> unfinished_ = 0;
  std::atomic<bool> isDismissed_ = false;
  std::exception_ptr failure_;
};

}  // namespace fragtree
