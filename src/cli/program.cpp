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

// Call while handling an exception.
Failure current_failure() {
  try {
    throw;
  } catch (const UsageError& error) {
    return {kWrongUsage, error.what()};
  } catch (const InvalidCertificate& error) {
    return {kFailed, error.what()};
  } catch (const InputError& error) {
    return {kBadInput, error.what()};
  } catch (const ResourceError& error) {
    return {kOutOfResources, error.what()};
  } catch (const Interrupted& error) {
    return {kInterrupted, error.what()};
  } catch (const std::bad_alloc&) {
    return {kOutOfResources, std::string(kOutOfMemory)};
  } catch (const std::length_error&) {
    return {kOutOfResources, std::string(kOutOfMemory)};
  } catch (const std::exception& error) {
    return {kFailed, std::string("internal error: ") + error.what()};
  }
}

}  // namespace

int run_program(int argc, const char* const* argv, Ranks* ranks) {
  std::optional<MpiWorld> world;
  if (ranks != nullptr) world.emplace(*ranks);
  try {
    const std::optional<Arguments> arguments = parse_arguments(argc, argv);
    if (!arguments) {
      if (world) world->finish();
      return kDone;
    }
    if (world) MpiWorld::check(*arguments);
    catch_signals();
    Job job(*arguments, world ? &*world : nullptr);
    return arguments->command(job);
  } catch (const std::exception&) {
    const Failure failure = world ? world->fail(current_failure()) : current_failure();
    // The launcher kills the job when a rank fails, perhaps before rank 0 has said why.
    if (world && !world->leads()) return kDone;
    print_diagnostic("error", failure.message);
    return failure.status;
  }
}

}  // namespace mmcc::cli
