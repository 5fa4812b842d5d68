#pragma once

#include "gl/handle.hpp"

#include <glm/vec2.hpp>

#include <initializer_list>

namespace dewpoint::gl {

/// A two-dimensional texture of one level, clamped at its edges.
class Texture {
public:
    explicit Texture(GLenum format, GLenum filter = GL_NEAREST)
        : format_(format), filter_(filter) {}

    /// Loses the content if the size is new. Throws Error if it is too large.
    void resize(glm::ivec2 size);
    /// Rows go from the bottom up.
    void write(GLenum channels, GLenum type, const void* data);
    void read(glm::ivec2 origin, glm::ivec2 size, GLenum channels, GLenum type, void* data,
              std::size_t bytes) const;

    void bind(GLuint unit) const { glBindTextureUnit(unit, name()); }
    void bindImage(GLuint unit) const;

    GLuint name() const { return texture_.get(); }
    glm::ivec2 size() const { return size_; }

private:
    Handle<glad_glDeleteTextures> texture_;
    GLenum format_;
    GLenum filter_;
    glm::ivec2 size_{0};
};

class Framebuffer {
public:
    /// Draws into these textures from now on, with the viewport over all of them.
    void target(std::initializer_list<const Texture*> colors, const Texture* depth = nullptr);
    GLuint name() const { return framebuffer_.get(); }

private:
    Handle<glad_glDeleteFramebuffers> framebuffer_;
    GLenum attached_ = 0;
};

} // namespace dewpoint::gl
