// What every binding shares: arrays, keywords, and running without the GIL.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include <exception>

#include "core/memory_size.hpp"
#include "core/names.hpp"
#include "mmcc/mmcc.hpp"

namespace mmcc {

namespace nb = nanobind;

template <typename T>
using Input = nb::ndarray<const T, nb::c_contig, nb::device::cpu>;

template <typename T>
std::span<const T> view(const Input<T>& array) {
  return {array.data(), array.size()};
}

// Hands items to NumPy, without a copy, as a flat array of their fields.
template <typename Field = std::uint32_t, typename T>
nb::object to_numpy(std::vector<T> items) {
  items.reserve(1);
  auto* owned = new std::vector<T>(std::move(items));
  const nb::capsule owner(owned, [](void* p) noexcept { delete static_cast<std::vector<T>*>(p); });
  constexpr std::size_t kFieldBytes = sizeof(Field);
  const std::size_t size = owned->size() * sizeof(T) / kFieldBytes;
  return nb::cast(nb::ndarray<nb::numpy, Field>(owned->data(), {size}, owner));
}

// Sets field to the keyword's value, unless that is None.
template <typename T>
void read(const nb::dict& keywords, const char* key, T& field) {
  const nb::object value = keywords[key];
  if (value.is_none() || nb::try_cast(value, field)) return;
  throw nb::type_error((std::string(key) + " cannot be " + nb::repr(value).c_str()).c_str());
}

template <typename Choice, typename Field>
void read_choice(const nb::dict& keywords, const char* key, Field& field) {
  std::optional<std::string> name;
  read(keywords, key, name);
  if (name) field = parse_choice<Choice>(key, *name);
}

template <typename Field>
void read_radius(const nb::dict& keywords, const char* key, Field& field) {
  std::optional<std::string> text;
  read(keywords, key, text);
  if (text) field = Radius::parse(*text);
}

// Runs work(options) without the GIL. An exception from a signal handler or a callback stops the
// work, and is raised once the library has unwound. A callback that returns False only stops it.
template <typename Work>
auto released(const nb::dict& run, Work work) {
  RunOptions options;
  read(run, "threads", options.threads);
  if (const nb::object limit = run["memory_limit"]; !limit.is_none())
    options.memory_limit = parse_memory_size(nb::str(limit).c_str());
  read_choice<Backend>(run, "backend", options.backend);
  read_choice<GpuRoute>(run, "gpu_route", options.gpu_route);
  std::exception_ptr raised;
  const auto call_python = [&](auto call) {
    const nb::gil_scoped_acquire gil;
    try {
      if (!raised) call();
    } catch (...) {
      raised = std::current_exception();
    }
  };
  options.on_progress = [&](const Progress& progress) {
    bool go_on = false;
    call_python([&] {
      if (PyErr_CheckSignals() != 0) throw nb::python_error();
      go_on = !run["on_progress"](progress.stage, progress.max_disagreement, progress.lower_bound)
                   .is(nb::bool_(false));
    });
    return go_on;
  };
  options.on_warning = [&](std::string_view text) {
    call_python([&] { run["on_warning"](nb::bytes(text.data(), text.size())); });
  };
  std::optional<decltype(work(options))> result;
  try {
    const nb::gil_scoped_release no_gil;
    result = work(options);
  } catch (const Interrupted&) {
    if (!raised) throw;
  }
  if (raised) std::rethrow_exception(raised);
  return std::move(result).value();
}

}  // namespace mmcc
