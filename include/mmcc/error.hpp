// The errors that mmcc throws. what() is one line for the user, naming the cause.
#pragma once

#include <stdexcept>

namespace mmcc {

class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// An argument or a combination of options makes no sense.
class UsageError : public Error {
 public:
  using Error::Error;
};

// A file is missing, damaged or ambiguous. The message starts with "FILE:LINE: " or "FILE: ".
class InputError : public Error {
 public:
  using Error::Error;
};

// A certificate is false, damaged or for another graph, so it proves nothing.
class InvalidCertificate : public InputError {
 public:
  using InputError::InputError;
};

// Memory, disk or the device ran out or failed. A failed allocation may also be std::bad_alloc.
class ResourceError : public Error {
 public:
  using Error::Error;
};

// The progress callback asked to stop before there was a result to return.
class Interrupted : public Error {
 public:
  Interrupted() : Error("interrupted") {}
};

}  // namespace mmcc
