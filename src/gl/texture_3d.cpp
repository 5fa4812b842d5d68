#include "gl/texture_3d.hpp"

#include "gl/buffer.hpp"
#include "model/error.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace dewpoint::gl {

void Texture3D::resize(glm::ivec3 size) {
    if (size == size_) {
        return;
    }
    const auto most = static_cast<int>(limit(GL_MAX_3D_TEXTURE_SIZE));
    if (std::max({size.x, size.y, size.z}) > most) {
        throw Error(fmt::format("{}x{}x{} voxels exceed this OpenGL's limit of {} a side", size.x,
                                size.y, size.z, most));
    }
    size_ = {};
    glCreateTextures(GL_TEXTURE_3D, 1, texture_.reset());
    glTextureStorage3D(name(), 1, format_, size.x, size.y, size.z);
    checkMemory(std::size_t{4} * size.x * size.y * size.z);
    glTextureParameteri(name(), GL_TEXTURE_MIN_FILTER, static_cast<GLint>(filter_));
    glTextureParameteri(name(), GL_TEXTURE_MAG_FILTER, static_cast<GLint>(filter_));
    for (const GLenum axis : {GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T, GL_TEXTURE_WRAP_R}) {
        glTextureParameteri(name(), axis, GL_CLAMP_TO_EDGE);
    }
    size_ = size;
}

void Texture3D::write(GLenum channels, GLenum type, const void* data) {
    glTextureSubImage3D(name(), 0, 0, 0, 0, size_.x, size_.y, size_.z, channels, type, data);
}

void Texture3D::bindImage(GLuint unit) const {
    glBindImageTexture(unit, name(), 0, GL_TRUE, 0, GL_READ_WRITE, format_);
}

} // namespace dewpoint::gl
