// Ctrl-C for work on the main thread. Node's handler only leaves a note for the event loop, which that work holds up,
// so ours stands in front of it and sets the work's cancel cell first.
#include <array>
#include <atomic>
#include <csignal>

#include "binding/call.hpp"

namespace fragtree::binding {
namespace {

#ifdef _WIN32

// Windows has no such chain of handlers. The caller then works on a thread.
Napi::Value cancelOnSignal(const Call& call) { return call.env().Undefined(); }

#else

constexpr std::array kSignals{SIGINT, SIGTERM};

// A handler takes no context, and there is one per process.
std::atomic<volatile std::int32_t*> cancelCell{nullptr};
std::array<struct sigaction, kSignals.size()> earlierActions{};

void onSignal(int number) {
  volatile std::int32_t* cell = cancelCell.load();
  if (cell != nullptr && *cell != 0) {
    // A second signal ends the process, also in code that does not look at the cell.
    (void)std::signal(number, SIG_DFL);
    (void)std::raise(number);
    return;
  }
  if (cell != nullptr) *cell = 1;
  earlierActions[number == kSignals[0] ? 0 : 1].sa_handler(number);
}

struct sigaction actionOf(int number) {
  struct sigaction action {};
  sigaction(number, nullptr, &action);
  return action;
}

bool hasPlainHandler(int number) {
  const struct sigaction action = actionOf(number);
  return (action.sa_flags & SA_SIGINFO) == 0 && action.sa_handler != SIG_DFL && action.sa_handler != SIG_IGN;
}

// Our handler, for as long as this object lives. The cell must outlive it, as that of a Stop must.
class SignalWatch {
 public:
  explicit SignalWatch(volatile std::int32_t* cell) {
    cancelCell = cell;
    for (std::size_t place = 0; place < kSignals.size(); ++place) {
      struct sigaction action = earlierActions[place] = actionOf(kSignals[place]);
      action.sa_handler = onSignal;
      sigaction(kSignals[place], &action, nullptr);
    }
  }
  SignalWatch(const SignalWatch&) = delete;
  SignalWatch& operator=(const SignalWatch&) = delete;

  ~SignalWatch() {
    for (std::size_t place = 0; place < kSignals.size(); ++place) {
      // Node may have stopped listening, and so removed both handlers.
      if (actionOf(kSignals[place]).sa_handler == onSignal) sigaction(kSignals[place], &earlierActions[place], nullptr);
    }
    cancelCell = nullptr;
  }
};

// Returns a handle to release; undefined unless Node listens for both signals, and nobody watches them yet.
Napi::Value cancelOnSignal(const Call& call) {
  const auto cell = call.indices(0);
  if (cell.size() != 1) call.refuse(0, "a cancel cell");
  if (cancelCell != nullptr || !std::ranges::all_of(kSignals, hasPlainHandler)) return call.env().Undefined();
  return call.handle(std::make_shared<SignalWatch>(const_cast<std::int32_t*>(cell.data())));
}

#endif

const Area area{{"cancelOnSignal", cancelOnSignal}};

}  // namespace
}  // namespace fragtree::binding
