#pragma once

#include <fmt/core.h>

#include <stdexcept>
#include <string>
#include <tuple>

namespace headlight {

/// A place in the user's input: a file with an optional line and column, or the name of a flag.
struct Location {
  // Not an aggregate: see "GCC 12" in docs/contributing.md.
  Location(std::string name = {}, int atLine = 0, int atColumn = 0)  // NOLINT(google-explicit-constructor)
      : file(std::move(name)), line(atLine), column(atColumn) {}

  std::string file;
  int line;
  int column;

  auto members() { return std::tie(file, line, column); }
};

/// "file:line:column: message", leaving out the parts that are not known.
std::string located(const Location& where, const std::string& message);

/// Wrong usage or bad input. A message reads "cause; cure".
class InputError : public std::runtime_error {
 public:
  explicit InputError(const std::string& message) : std::runtime_error(message) {}

  template <typename... Args>
  InputError(const Location& where, fmt::format_string<Args...> format, Args&&... args)
      : std::runtime_error(located(where, fmt::format(format, std::forward<Args>(args)...))) {}
};

/// A warning that --strict has made an error.
class StrictError : public InputError {
 public:
  using InputError::InputError;
};

/// The machine is at fault: there is no driver, or the output cannot be written.
class MachineError : public std::runtime_error {
 public:
  template <typename... Args>
  explicit MachineError(fmt::format_string<Args...> format, Args&&... args)
      : std::runtime_error(fmt::format(format, std::forward<Args>(args)...)) {}
};

/// The driver failed at one picture. It may well manage the next.
class DriverError : public MachineError {
 public:
  using MachineError::MachineError;
};

/// A format's converter is not installed. Files of other formats can still be drawn.
class MissingConverter : public MachineError {
 public:
  using MachineError::MachineError;
};

/// The system's words for an `errno` value.
std::string systemMessage(int code);

}  // namespace headlight
