#include "support/crew.hpp"

#include <algorithm>
#include <chrono>
#include <system_error>

namespace fragtree {
namespace {

// Waking a thread takes longer than many a wait lasts, so a thread watches for a while before it sleeps.
template <class Condition>
void await(std::unique_lock<std::mutex>& lock, std::condition_variable& signal, Condition condition) {
  if (condition()) return;
  lock.unlock();
  const auto end = std::chrono::steady_clock::now() + std::chrono::microseconds(500);
  while (!condition() && std::chrono::steady_clock::now() < end) std::this_thread::yield();
  lock.lock();
  signal.wait(lock, condition);
}

}  // namespace

Crew::~Crew() {
  {
    const std::scoped_lock lock(mutex_);
    isDismissed_ = true;
  }
  wake_.notify_all();
  for (std::thread& helper : helpers_) helper.join();
}

void Crew::forEach(Index count, const std::function<void(Index)>& task) {
  if (size_ == 1 || count <= 1) {
    for (Index index = 0; index < count; ++index) task(index);
    return;
  }
  hire(std::min(size_, count) - 1);
  std::unique_lock lock(mutex_);
  task_ = &task;
  instructionSet_ = activeInstructionSet();
  unstarted_ = unfinished_ = count_ = count;
  wake_.notify_all();
  runTasks(lock);
  await(lock, done_, [this] { return unfinished_ == 0; });
  if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
}

void Crew::hire(Index helpers) {
  try {
    while (static_cast<Index>(helpers_.size()) < helpers) helpers_.emplace_back([this] { serve(); });
  } catch (const std::system_error&) {
    // The system has no more threads to give. Fewer do the same work.
    size_ = static_cast<Index>(helpers_.size()) + 1;
  }
}

void Crew::serve() {
  std::unique_lock lock(mutex_);
  while (!isDismissed_) {
    useInstructionSet(instructionSet_);
    runTasks(lock);
    await(lock, wake_, [this] { return unstarted_ > 0 || isDismissed_; });
  }
}

void Crew::runTasks(std::unique_lock<std::mutex>& lock) {
  while (unstarted_ > 0) {
    const Index index = count_ - unstarted_--;
    std::exception_ptr failure;
    lock.unlock();
    try {
      (*task_)(index);
    } catch (...) {
      failure = std::current_exception();
    }
    lock.lock();
    if (failure) failure_ = std::move(failure);
    if (--unfinished_ == 0) done_.notify_one();
  }
}

}  // namespace fragtree
