// The flags that choose what is minimised: the norm, the cap and the weighting.
#pragma once

#include <array>
#include <optional>
#include <string>

#include "cli/flags.hpp"
#include "mmcc/objective.hpp"

namespace mmcc::cli {

inline void add_norm(CLI::App& app, std::optional<double>& norm, const std::string& help) {
  const auto assign = [&norm](const std::string& text) {
    try {
      norm = text == "max" ? kMaxNorm : parse_number<double>("--norm", text);
    } catch (const UsageError&) {
      norm = 0;
    }
    if (norm < 1.0) {
      throw UsageError(fmt::format("--norm takes max or a number of at least 1; got '{}'", text));
    }
  };
  app.add_option_function<std::string>("--norm", assign, help)->type_name("max|P");
}

inline void add_weighting(CLI::App& app, std::optional<Weighting>& weighting) {
  const auto given = [&weighting]() -> Weighting& {
    return weighting ? *weighting : weighting.emplace();
  };
  CLI::Option* threshold =
      app.add_option_function<std::string>(
             "--threshold",
             [given](const std::string& text) {
               given().threshold = parse_number<double>("--threshold", text);
             },
             "Keep the weights: a pair on the wrong side of T costs its distance from T")
          ->type_name("T");
  app.add_option_function<std::string>(
         "--unlisted",
         [given](const std::string& text) {
           given().unlisted = parse_number<double>("--unlisted", text);
         },
         "The weight of a pair that is not listed (default 0)")
      ->type_name("S")
      ->needs(threshold);
  app.add_flag_callback(
         "--distances", [given] { given().distances = true; },
         "Low weights are alike; needs --unlisted")
      ->needs(threshold);
}

// Those of these flags that the command lacks are left out of its help, and refused with a reason.
inline void refuse_other_objectives(CLI::App& app, const std::string& reason) {
  constexpr std::array kFlags{"--norm", "--cap", "--threshold", "--unlisted", "--distances"};
  for (const std::string flag : kFlags) {
    if (app.get_option_no_throw(flag) != nullptr) continue;
    const auto refuse = [flag, reason, command = app.get_name()](const std::string&) {
      throw UsageError(fmt::format("{} does not apply to {}, which {}", flag, command, reason));
    };
    app.add_option_function<std::string>(flag, refuse)->expected(0, 1)->default_str("-")->group("");
  }
}

}  // namespace mmcc::cli
