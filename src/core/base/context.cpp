#include "core/base/context.h"

#include <algorithm>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

namespace aberration {
namespace {

constexpr double kCostPerWorker = 100000;
constexpr std::chrono::milliseconds kPollInterval{50};

// Unwinds a worker after another one has failed.
struct Stopped {};

}  // namespace

std::size_t Context::workers_for(double cost) const {
  return static_cast<std::size_t>(
      std::clamp(cost / kCostPerWorker, 1.0, static_cast<double>(threads_)));
}

void Context::checkpoint() {
  shared_->done += done_;
  earlier_cost_ += std::exchange(cost_, 0);
  done_ = 0;
  if (shared_->stop) throw Stopped();
  if (deadline_ != nullptr && deadline_->passed()) throw OutOfTime();
  if (!on_main_thread_ || !shared_->poll) return;
  const auto now = std::chrono::steady_clock::now();
  if (now - shared_->last_poll < kPollInterval) return;
  shared_->last_poll = now;
  const bool known = depth_ > 0 && shared_->total > 0;
  shared_->poll(
      known ? static_cast<double>(shared_->done) / shared_->total : -1,
      shared_->status);
}

void Context::run(std::size_t workers, double total,
                  const std::function<void(Context&)>& body) {
  if (depth_ == 0) {
    shared_->done = 0;
    shared_->total = total;
  }
  Context inner(*this);
  inner.worker_ = 0;
  inner.done_ = 0;
  ++inner.depth_;
  if (workers > 1) {
    inner.threads_ = 1;
    inner.run_threads(workers, body);
  } else {
    body(inner);
  }
  cost_ = inner.cost_;
  earlier_cost_ = inner.earlier_cost_;
}

void Context::run_threads(std::size_t workers,
                          const std::function<void(Context&)>& body) {
  std::mutex mutex;
  std::condition_variable finished;
  std::size_t finished_count = 0;
  std::exception_ptr failure;
  const auto guarded = [&](const auto& work, bool is_main) {
    try {
      work();
    } catch (const Stopped&) {
      return;
    } catch (...) {
      const std::lock_guard<std::mutex> lock(mutex);
      // The main thread's exception may carry an R condition: never drop it.
      if (!failure || is_main) failure = std::current_exception();
      shared_->stop = true;
    }
  };

  std::vector<std::thread> threads;
  threads.reserve(workers - 1);
  for (std::size_t index = 1; index < workers; ++index) {
    Context helper(*this);
    helper.worker_ = index;
    helper.on_main_thread_ = false;
    try {
      threads.emplace_back([&, helper]() {
        Context own(helper);
        guarded([&] { body(own); }, false);
        const std::lock_guard<std::mutex> lock(mutex);
        ++finished_count;
        finished.notify_one();
      });
    } catch (const std::exception&) {
      break;  // Workers claim their work, so fewer of them do all of it.
    }
  }
  const auto all_finished = [&] {
    std::unique_lock<std::mutex> lock(mutex);
    return finished.wait_for(lock, kPollInterval,
                             [&] { return finished_count == threads.size(); });
  };
  guarded(
      [&] {
        body(*this);
        while (!all_finished()) checkpoint();
      },
      true);
  for (std::thread& thread : threads) thread.join();
  shared_->stop = false;
  if (failure) std::rethrow_exception(failure);
}

void Context::for_each(std::size_t tasks, std::size_t workers,
                       const std::function<void(std::size_t, Context&)>& task) {
  std::atomic<std::size_t> next{0};
  run(std::min(workers, tasks), static_cast<double>(tasks),
      [&](Context& worker) {
        for (std::size_t index = next++; index < tasks; index = next++) {
          task(index, worker);
          worker.tick(100, 1);
        }
      });
}

void Context::for_each_set(
    std::size_t factors, std::size_t size, std::size_t workers,
    const std::function<void(const FactorSet&, Context&)>& task) {
  std::atomic<std::uint64_t> next{0};
  run(workers, binomial(factors, size), [&](Context& worker) {
    FactorSet set = first_set(size);
    for (std::uint64_t index = 0;;) {
      for (const std::uint64_t claimed = next++; index < claimed; ++index) {
        if (!next_set(set, factors)) return;
      }
      task(set, worker);
      worker.tick(1000, 1);
    }
  });
}

}  // namespace aberration
