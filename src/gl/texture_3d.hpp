#pragma once

#include "gl/handle.hpp"

#include <glm/vec3.hpp>

namespace dewpoint::gl {

/// A three-dimensional texture of one level, clamped at its faces.
class Texture3D {
public:
    explicit Texture3D(GLenum format, GLenum filter = GL_LINEAR)
        : format_(format), filter_(filter) {}

    /// Loses the content if the size is new. Throws Error if it is too large.
    void resize(glm::ivec3 size);
    /// In the data, x runs fastest and z slowest.
    void write(GLenum channels, GLenum type, const void* data);

    void bind(GLuint unit) const { glBindTextureUnit(unit, name()); }
    void bindImage(GLuint unit) const;

    GLuint name() const { return texture_.get(); }
    glm::ivec3 size() const { return size_; }

private:
    Handle<glad_glDeleteTextures> texture_;
    GLenum format_;
    GLenum filter_;
    glm::ivec3 size_{0};
};

} // namespace dewpoint::gl
