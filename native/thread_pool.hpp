#pragma once

#include <atomic>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

#include "support/host.hpp"

namespace latin {

/// Shares tasks between the calling thread and helpers, which start on first use.
class ThreadPool : public Scheduler {
 public:
  explicit ThreadPool(int workers) : workers_(workers) {}
  ~ThreadPool() override;

  int workers() const override { return workers_; }
  void run(int count, Task task, void* data) override;

 private:
  struct Job {
    Task task;
    void* data;
    int count;
    std::atomic<int> next{0};
    std::atomic<int> helpers{0};
    std::exception_ptr failure{};
  };

  void help(int worker);
  void drain(Job& job, int worker);

  const int workers_;
  std::vector<std::thread> threads_;
  std::mutex mutex_;
  std::condition_variable posted_;
  std::atomic<unsigned> generation_{0};
  Job* job_ = nullptr;
  bool stopping_ = false;
};

}  // namespace latin
