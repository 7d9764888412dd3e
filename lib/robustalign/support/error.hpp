#pragma once

#include <stdexcept>
#include <string>

namespace robustalign {

/// A fault that a user can cause and mend. Any other exception is a bug or a lack of memory.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Data that cannot be read or used, or a failed write.
class InputError : public Error {
 public:
  using Error::Error;
};

/// A value, or a combination of values, that makes no sense.
class OptionError : public Error {
 public:
  using Error::Error;
};

/// A job that was refused before it began, for its size.
class LimitError : public Error {
 public:
  explicit LimitError(const std::string& message, bool can_be_lifted = false)
      : Error(message), can_be_lifted_(can_be_lifted) {}

  /// Whether higher Limits would let it run.
  bool can_be_lifted() const { return can_be_lifted_; }

 private:
  bool can_be_lifted_;
};

}  // namespace robustalign
