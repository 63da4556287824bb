// The benchmarks, and the targets that are judged from their times.
#pragma once

#include <functional>
#include <map>
#include <string>

#include "bench/processes.hpp"
#include "instances/random.hpp"

namespace benchmark {
class State;
}

namespace rmdp::bench {

/// By benchmark name, the seconds of its best repetition; under "name:counter", a counter.
using Figures = std::map<std::string, double>;

/// Four actions, radius 1/10 and nominal support, as the comparison with other solvers needs.
Model random_model(Index states, Index successors = 8);

/// Registers a benchmark that is timed by the clock on the wall. `once` suits work of seconds, and
/// is still repeated for its best time. A body that throws has failed, and leaves no figures.
enum class Runs { unrepeated, once, many };
void add(const std::string& name, Runs runs, std::function<void(benchmark::State&)> body);

/// On one thread, with the result as JSON.
Words solve_command(const std::string& program, const std::filesystem::path& model,
                    const Words& flags);

/// Times the command that `prepare` returns. It fails if it is cut, or if `check` throws on the
/// file of its output.
void add_command(const std::string& name, const std::function<Words()>& prepare,
                 const std::function<void(const std::filesystem::path&)>& check = {});

/// Ends the name of a benchmark's counterpart, which another build answers.
inline const std::string kBaseline = "/baseline";
/// Adds that counterpart. If it is cut, it counts as the time of the cut.
void add_baseline(const std::string& name, const std::function<Words()>& prepare);

/// `baseline` is the other build's program, or empty. These two come before the benchmarks that
/// fill this process's memory.
void add_commands(const std::string& baseline);
void add_public_suite(const std::string& baseline);
void add_sweeps();
void add_solves();
void add_public_solves();

/// The time and memory of each structured and public case that ran, beside the baseline's.
std::string cases_table(const Figures& figures);

/// Each target beside what was measured, for the benchmarks that ran.
std::string targets_table(const Figures& figures);

}  // namespace rmdp::bench
