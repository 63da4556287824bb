// Long work, done without the interpreter's lock.
#pragma once

#include <pybind11/pytypes.h>

#include <functional>
#include <optional>
#include <utility>

namespace rmdp::python {

/// The most seconds, and the most threads.
using Limits = std::pair<std::optional<double>, std::optional<unsigned>>;

/// The work must touch no Python object. An exception from a signal's handler, as at Ctrl-C, ends
/// it and is passed on; the time limit ends it with a LimitError. It leaves no thread behind.
void run_unlocked(const std::function<void()>& work, const Limits& limits);

/// run_unlocked, for work with a result.
template <class Work>
auto unlocked(const Work& work, const Limits& limits = {}) {
  std::optional<decltype(work())> result;
  run_unlocked([&] { result.emplace(work()); }, limits);
  return std::move(*result);
}

/// For use within such work. A Python exception ends the whole of it.
void with_lock(const std::function<void()>& work);

/// Calls a Python function from within with_lock. If the interpreter ends meanwhile, the thread
/// waits here, since the caller's Python objects must not be freed without the lock.
pybind11::object call_back(pybind11::handle function, pybind11::handle argument);

}  // namespace rmdp::python
