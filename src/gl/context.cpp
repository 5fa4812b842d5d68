#include "gl/context.hpp"

#include "model/error.hpp"

#include <fmt/core.h>
#include <glad/gl.h>

#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>

#include <array>
#include <vector>

namespace dewpoint::gl {
namespace {

std::string text(GLenum name) {
    const GLubyte* value = glGetString ? glGetString(name) : nullptr;
    return value ? reinterpret_cast<const char*>(value) : "unknown";
}

/// Graphics cards first, then whatever Mesa offers without a window system.
std::vector<EGLDisplay> headlessDisplays() {
    std::vector<EGLDisplay> displays;
    if (const auto queryDevices =
            reinterpret_cast<PFNEGLQUERYDEVICESEXTPROC>(eglGetProcAddress("eglQueryDevicesEXT"))) {
        std::array<EGLDeviceEXT, 16> devices{};
        EGLint count = 0;
        queryDevices(devices.size(), devices.data(), &count);
        for (EGLint i = 0; i < count; ++i) {
            displays.push_back(eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, devices[i], nullptr));
        }
    }
    displays.push_back(eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, nullptr, nullptr));
    return displays;
}

EGLContext makeCurrentContext(EGLDisplay display, std::vector<EGLint> attributes) {
    attributes.push_back(EGL_NONE);
    EGLContext context =
        eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, attributes.data());
    if (context && !eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context)) {
        eglDestroyContext(display, context);
        return EGL_NO_CONTEXT;
    }
    return context;
}

void destroy(EGLDisplay display, EGLContext context) {
    eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    eglDestroyContext(display, context);
}

std::string describeCurrent() {
    return fmt::format("OpenGL {} on {}", text(GL_VERSION), text(GL_RENDERER));
}

} // namespace

void load(Procedure (*findProcedure)(const char* name)) {
    if (gladLoadGL(findProcedure) < GLAD_MAKE_VERSION(4, 5)) {
        throw Error(unsupportedMessage(describeCurrent()));
    }
}

std::string unsupportedMessage(const std::string& found) {
    return fmt::format("Dewpoint needs OpenGL 4.5, but found {}. Update the graphics driver, or "
                       "install Mesa's software renderer (libgl1-mesa-dri and libegl-mesa0) and "
                       "start with LIBGL_ALWAYS_SOFTWARE=1.",
                       found);
}

std::string rendererName() {
    return text(GL_RENDERER);
}

bool isSoftwareRenderer() {
    const std::string name = rendererName();
    return name.find("llvmpipe") != std::string::npos || name.find("softpipe") != std::string::npos;
}

void onDebugMessage(void (*handler)(const char* message)) {
    glEnable(GL_DEBUG_OUTPUT);
    glEnable(GL_DEBUG_OUTPUT_SYNCHRONOUS);
    const auto relay = [](GLenum, GLenum type, GLuint, GLenum severity, GLsizei,
                          const GLchar* message, const void* target) {
        if (severity != GL_DEBUG_SEVERITY_NOTIFICATION && type != GL_DEBUG_TYPE_PERFORMANCE) {
            reinterpret_cast<void (*)(const char*)>(const_cast<void*>(target))(message);
        }
    };
    glDebugMessageCallback(relay, reinterpret_cast<const void*>(handler));
}

HeadlessContext::HeadlessContext(bool debug) {
    std::string found = "no OpenGL driver for EGL";
    for (EGLDisplay display : headlessDisplays()) {
        if (!display || !eglInitialize(display, nullptr, nullptr) || !eglBindAPI(EGL_OPENGL_API)) {
            continue;
        }
        context_ = makeCurrentContext(
            display, {EGL_CONTEXT_MAJOR_VERSION, 4, EGL_CONTEXT_MINOR_VERSION, 5,
                      EGL_CONTEXT_OPENGL_PROFILE_MASK, EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
                      EGL_CONTEXT_OPENGL_DEBUG, debug ? EGL_TRUE : EGL_FALSE});
        if (context_) {
            display_ = display;
            if (!GLAD_GL_VERSION_4_5) { // Another thread may be calling the functions.
                load(eglGetProcAddress);
            }
            return;
        }
        if (EGLContext older = makeCurrentContext(display, {})) {
            gladLoadGL(eglGetProcAddress);
            found = describeCurrent();
            destroy(display, older);
        }
    }
    throw Error(unsupportedMessage(found));
}

void HeadlessContext::makeCurrent() const {
    if (!eglBindAPI(EGL_OPENGL_API) ||
        !eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, context_)) {
        throw Error("the OpenGL context is lost");
    }
}

void HeadlessContext::release() const {
    eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
}

HeadlessContext::~HeadlessContext() {
    destroy(display_, context_);
}

} // namespace dewpoint::gl
