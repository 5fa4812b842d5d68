#pragma once

#include <glad/gl.h>

#include <utility>

namespace dewpoint::gl {

/// Owns the name of an OpenGL object. Delete is glad's pointer to a function like glDeleteBuffers.
template <auto& Delete>
class Handle {
public:
    Handle() = default;
    Handle(Handle&& other) noexcept : name_(std::exchange(other.name_, 0)) {}
    Handle& operator=(Handle&& other) noexcept {
        std::swap(name_, other.name_);
        return *this;
    }
    ~Handle() { reset(); }

    GLuint get() const { return name_; }
    /// Deletes the object, and gives the place for a function like glCreateBuffers to write to.
    GLuint* reset() {
        if (name_ != 0) {
            Delete(1, &name_);
            name_ = 0;
        }
        return &name_;
    }

private:
    GLuint name_ = 0;
};

} // namespace dewpoint::gl
