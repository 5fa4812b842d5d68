#pragma once

#include <string>

namespace dewpoint::gl {

using Procedure = void (*)();

/// Loads the functions of the current context. Below OpenGL 4.5 it throws an Error that says
/// what was found and what to do.
void load(Procedure (*findProcedure)(const char* name));

/// The message for a system that offers only what is described, such as "OpenGL 2.1".
std::string unsupportedMessage(const std::string& found);

/// Such as "llvmpipe (LLVM 15.0.6, 256 bits)".
std::string rendererName();
bool isSoftwareRenderer();

/// Sends the current context's errors and warnings to the handler.
void onDebugMessage(void (*handler)(const char* message));

/// An OpenGL 4.5 context with no window and no display, current on this thread while it lives.
class HeadlessContext {
public:
    explicit HeadlessContext(bool debug = false);
    ~HeadlessContext();
    HeadlessContext(const HeadlessContext&) = delete;
    HeadlessContext& operator=(const HeadlessContext&) = delete;

    /// To move it to another thread: release it there first.
    void makeCurrent() const;
    void release() const;

private:
    void* display_ = nullptr;
    void* context_ = nullptr;
};

} // namespace dewpoint::gl
