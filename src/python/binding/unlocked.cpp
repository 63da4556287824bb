#include "python/binding/unlocked.hpp"

#include <cxxabi.h>
#include <pybind11/pybind11.h>
#include <tbb/global_control.h>

#include <chrono>
#include <thread>

#include "python/binding/memory.hpp"
#include "rmdp/error.hpp"
#include "rmdp/interrupt.hpp"
#include "rmdp/support/ieee.hpp"
#include "verify/certificate.hpp"

namespace rmdp::python {
namespace unlocking {
namespace {

namespace py = pybind11;
using Clock = std::chrono::steady_clock;

thread_local PyThreadState* own_state = nullptr;

/// An interpreter that is shutting down ends a daemon thread that asks for the lock, by unwinding
/// its stack. C++ code does not survive that, so the thread waits for the process to end.
void outlasting_shutdown([[maybe_unused]] const std::function<void()>& work) {
#ifdef __GLIBCXX__
  try {
    work();
  } catch (const abi::__forced_unwind&) {
    while (true) std::this_thread::sleep_for(std::chrono::hours(1));
  }
#else
  work();
#endif
}

void take_lock() {
  outlasting_shutdown([] { PyEval_RestoreThread(own_state); });
}

/// Only that thread runs the handlers of signals.
bool is_main_thread() {
  const py::object main = py::module_::import("threading").attr("main_thread")();
  return main.attr("ident").cast<unsigned long>() == PyThread_get_thread_ident();
}

/// oneTBB keeps idle threads for ever, unless it is told to end them. Where calls overlap, the last
/// to return does that.
class Workers {
 public:
  explicit Workers(std::optional<unsigned> most) {
    if (most) limit_.emplace(tbb::global_control::max_allowed_parallelism, *most);
  }
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;
  ~Workers() {
    limit_.reset();
    tbb::finalize(scheduler_, std::nothrow);
  }

 private:
  tbb::task_scheduler_handle scheduler_{tbb::attach()};
  std::optional<tbb::global_control> limit_;
};

}  // namespace
}  // namespace unlocking

void with_lock(const std::function<void()>& work) {
  using namespace unlocking;
  take_lock();
  std::exception_ptr failure;
  try {
    const StandardRounding undoes_pythons_changes;
    outlasting_shutdown(work);
  } catch (py::error_already_set& raised) {
    raised.restore();
    failure = std::make_exception_ptr(Interrupted());
  } catch (...) {
    failure = std::current_exception();
  }
  PyEval_SaveThread();
  if (failure) std::rethrow_exception(failure);
}

pybind11::object call_back(pybind11::handle function, pybind11::handle argument) {
  PyObject* reply = nullptr;
  unlocking::outlasting_shutdown(
      [&] { reply = PyObject_CallOneArg(function.ptr(), argument.ptr()); });
  if (reply == nullptr) throw pybind11::error_already_set();
  return pybind11::reinterpret_steal<pybind11::object>(reply);
}

void run_unlocked(const std::function<void()>& work, const Limits& limits) {
  using namespace unlocking;
  const bool hears_signals = is_main_thread();
  const auto should_stop = [&, start = Clock::now()] {
    if (hears_signals) {
      with_lock([] {
        if (PyErr_CheckSignals() != 0) throw py::error_already_set();
      });
    }
    const std::chrono::duration<double> spent = Clock::now() - start;
    return limits.first && spent.count() >= *limits.first;
  };
  std::exception_ptr failure;
  own_state = PyEval_SaveThread();
  try {
    const MemoryReserve reserve;
    const StandardRounding rounding;
    const Workers workers(limits.second);
    const Interruptible library(should_stop);
    const verify::Heartbeat checker(Interruptible::check);
    work();
  } catch (...) {
    failure = std::current_exception();
  }
  take_lock();
  try {
    if (failure) std::rethrow_exception(failure);
  } catch (const Interrupted&) {
    if (PyErr_Occurred() != nullptr) throw py::error_already_set();
    throw LimitError("the time limit was reached");
  }
}

}  // namespace rmdp::python
