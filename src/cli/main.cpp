// Parses the command line, runs one command, and turns what it throws into an exit status.
#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <new>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "cli/command.hpp"
#include "rmdp/error.hpp"
#include "rmdp/support/parallel.hpp"
#include "rmdp/support/unicode.hpp"

namespace rmdp::cli {
namespace {

constexpr const char* kUnwritten = "standard output could not be written";

std::vector<Option> options_of(const Command& command) {
  return join(
      {command.options,
       {{"--json", "", "Print one JSON document and nothing else"},
        {"--long", "", "Leave nothing out of a report: long tables, long fractions, footnotes"},
        {"--threads", "N", "Use at most N threads (default: every core)"}}});
}

void declare(CLI::App& app, const Option& option) {
  const bool positional = !option.name.starts_with("-");
  if (!positional && option.value.empty()) {
    app.add_flag(option.name, option.help)->disable_flag_override();
    return;
  }
  CLI::Option* declared = app.add_option(option.name, option.help)->type_name(option.value);
  if (option.times == Option::Times::required) declared->required();
  if (option.times != Option::Times::any) return;
  declared->take_all();
  if (positional) declared->expected(0, -1)->allow_extra_args();
}

Exit dispatch(int argc, char** argv) {
  CLI::App app("Solves, checks and audits robust Markov decision processes.", "rmdp");
  app.set_version_flag("--version", "rmdp " RMDP_VERSION);
  app.require_subcommand(0, 1);
  app.footer(
      "Example:\n  rmdp check instances/minimum-span.json\n\n"
      "Exit status: 0 done, 1 refuted or failed, 2 bad input, 3 undecided or a limit reached.");
  for (const auto& [name, command] : commands()) {
    CLI::App* sub = app.add_subcommand(name, command.summary);
    sub->footer("Example:\n  " + command.example);
    for (const Option& option : options_of(command)) declare(*sub, option);
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    app.exit(request);
    return Exit::done;
  } catch (const CLI::ParseError& error) {
    throw InputError(fmt::format("{}; see --help", error.what()));
  }
  if (app.get_subcommands().empty()) {
    fmt::print(stderr, "{}", app.help());
    return Exit::bad_input;
  }
  const CLI::App& chosen = *app.get_subcommands().front();
  const Command& command = commands().at(chosen.get_name());
  std::map<std::string, std::vector<std::string>> given;
  for (const Option& option : options_of(command)) {
    const CLI::Option& parsed = *chosen.get_option(option.name);
    if (parsed.count() > 0) given[option.name] = parsed.results();
  }
  const Arguments arguments(std::move(given));
  set_thread_count(static_cast<unsigned>(arguments.whole("--threads", 1, 4096).value_or(0)));
  const Exit status = command.run(arguments);
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
    throw InputError(kUnwritten);
  }
  return status;
}

int fail(Exit status, const char* prefix, const char* message) noexcept {
  std::fprintf(stderr, "rmdp: %s: %s\n", prefix, message);
  return static_cast<int>(status);
}

int fail(Exit status, const char* prefix, const std::exception& error) {
  return fail(status, prefix, without_controls(error.what()).c_str());
}

/// An exception that no thread could catch. oneTBB throws one where the system refuses a thread.
[[noreturn]] void end_at_uncaught_exception() {
  std::_Exit(fail(Exit::undecided, "limit reached",
                  "the system refused memory or a thread, or the program is at fault; "
                  "--threads 1 needs the least"));
}

/// GMP cannot recover from a refusal of memory, and left to itself it aborts.
void* reallocate_number(void* block, std::size_t /*before*/, std::size_t after) {
  void* const moved = std::realloc(block, after);
  if (moved == nullptr) std::_Exit(fail(Exit::undecided, "limit reached", "out of memory"));
  return moved;
}

/// Turns a system's caps on memory, threads and file size into messages.
void meet_caps() {
  mp_set_memory_functions([](std::size_t size) { return reallocate_number(nullptr, 0, size); },
                          reallocate_number, nullptr);
  std::set_terminate(end_at_uncaught_exception);
  std::signal(SIGXFSZ, [](int) {});
}

/// A solve frees and takes again a few arrays at every step. If they went back to the system each
/// time, a tenth of the time would go to clearing their pages.
void keep_freed_memory() {
#ifdef __GLIBC__
  constexpr int kLargestKept = 32 << 20;
  mallopt(M_MMAP_THRESHOLD, kLargestKept);
  mallopt(M_TRIM_THRESHOLD, 8 * kLargestKept);
#endif
}

}  // namespace
}  // namespace rmdp::cli

int main(int argc, char** argv) {
  using rmdp::cli::Exit;
  using rmdp::cli::fail;
  rmdp::cli::meet_caps();
  rmdp::cli::keep_freed_memory();
  try {
    return static_cast<int>(rmdp::cli::dispatch(argc, argv));
  } catch (const rmdp::InputError& error) {
    return fail(Exit::bad_input, "error", error);
  } catch (const rmdp::LimitError& error) {
    return fail(Exit::undecided, "limit reached", error);
  } catch (const std::bad_alloc&) {
    return fail(Exit::undecided, "limit reached", "out of memory");
  } catch (const std::exception& error) {
    if (std::ferror(stdout) != 0) return fail(Exit::bad_input, "error", rmdp::cli::kUnwritten);
    return fail(Exit::undecided, "unexpected failure", error);
  }
}
