#pragma once

#include <exception>
#include <stdexcept>

namespace dewpoint {

/// A failure whose message is one line for the user: the file, the place and the cause.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// The user asked for something that cannot be meant, such as an unknown parameter.
class UsageError : public Error {
public:
    using Error::Error;
};

/// Thrown by long work whose stop token was triggered.
class Cancelled : public std::exception {
public:
    const char* what() const noexcept override { return "cancelled"; }
};

} // namespace dewpoint
