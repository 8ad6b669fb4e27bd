#include "thread_pool.hpp"

#include <chrono>

#include "flush_to_zero.hpp"

namespace latin {

// Parallel loops follow each other within microseconds, far sooner than a sleeping thread wakes.
constexpr std::chrono::microseconds kWatchTime{200};

ThreadPool::~ThreadPool() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
    ++generation_;
  }
  posted_.notify_all();
  for (std::thread& thread : threads_) thread.join();
}

void ThreadPool::run(int count, Task task, void* data) {
  if (workers_ == 1 || count <= 1) return Scheduler::run(count, task, data);
  for (int worker = static_cast<int>(threads_.size()) + 1; worker < workers_; ++worker) {
    threads_.emplace_back([this, worker] { help(worker); });
  }

  Job job{task, data, count};
  {
    const std::lock_guard lock(mutex_);
    job_ = &job;
    ++generation_;
  }
  posted_.notify_all();
  drain(job, 0);
  {
    const std::lock_guard lock(mutex_);
    job_ = nullptr;
  }
  while (job.helpers > 0) std::this_thread::yield();
  if (job.failure) std::rethrow_exception(job.failure);
}

void ThreadPool::drain(Job& job, int worker) {
  try {
    for (int index = job.next++; index < job.count; index = job.next++) job.task(job.data, index, worker);
  } catch (...) {
    const std::lock_guard lock(mutex_);
    job.failure = std::current_exception();
  }
}

void ThreadPool::help(int worker) {
  [[maybe_unused]] const FlushToZero flush;
  for (unsigned seen = 0;;) {
    const auto deadline = std::chrono::steady_clock::now() + kWatchTime;
    while (generation_ == seen && std::chrono::steady_clock::now() < deadline) std::this_thread::yield();

    std::unique_lock lock(mutex_);
    posted_.wait(lock, [&] { return generation_ != seen; });
    if (stopping_) return;
    seen = generation_;
    Job* job = job_;
    if (!job) continue;
    ++job->helpers;
    lock.unlock();
    drain(*job, worker);
    --job->helpers;
  }
}

}  // namespace latin
