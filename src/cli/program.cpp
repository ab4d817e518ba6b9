#include "cli/program.hpp"

#include <new>
#include <stdexcept>

#include "cli/commands.hpp"
#include "cli/job.hpp"
#include "cli/terminal.hpp"
#include "mmcc/error.hpp"

namespace mmcc::cli {
namespace {

constexpr std::string_view kOutOfMemory =
    "out of memory; close other programs, or try a smaller radius, fewer threads or a smaller "
    "graph";

int fail(ExitStatus status, std::string_view message) {
  print_diagnostic("error", message);
  return status;
}

}  // namespace

int run_program(int argc, const char* const* argv) {
  try {
    const std::optional<Arguments> arguments = parse_arguments(argc, argv);
    if (!arguments) return kDone;
    catch_signals();
    Job job(*arguments);
    return arguments->command(job);
  } catch (const UsageError& error) {
    return fail(kWrongUsage, error.what());
  } catch (const InputError& error) {
    return fail(kBadInput, error.what());
  } catch (const ResourceError& error) {
    return fail(kOutOfResources, error.what());
  } catch (const Interrupted& error) {
    return fail(kInterrupted, error.what());
  } catch (const std::bad_alloc&) {
    return fail(kOutOfResources, kOutOfMemory);
  } catch (const std::length_error&) {
    return fail(kOutOfResources, kOutOfMemory);
  } catch (const std::exception& error) {
    return fail(kFailed, std::string("a bug in mmcc, please report it: ") + error.what());
  }
}

}  // namespace mmcc::cli
