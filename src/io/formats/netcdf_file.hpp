#pragma once

#include "io/reader.hpp"

namespace dewpoint::io {

struct NetcdfDimension {
    std::string name;
    std::size_t length = 0;
};

struct NetcdfVariable {
    int id = 0;
    std::string name;
    std::vector<NetcdfDimension> dimensions; ///< Without a leading "frame".
    std::optional<std::size_t> frames;       ///< Nothing if it is the same for all frames.
    bool integral = false;
    double scale = 1; ///< Its scale_factor.
};

/// The numeric variables of a file, through the NetCDF library. Safe to use from several threads.
class NetcdfFile {
public:
    explicit NetcdfFile(const ReaderInput& input);
    ~NetcdfFile();
    NetcdfFile(const NetcdfFile&) = delete;
    NetcdfFile& operator=(const NetcdfFile&) = delete;

    const std::vector<NetcdfVariable>& variables() const { return variables_; }
    /// Null if there is none.
    const NetcdfVariable* find(std::string_view name) const;

    /// Fills `values`, which must have room for all of the variable in one frame. Not scaled.
    void read(const NetcdfVariable& variable, std::size_t frame, float* values) const;
    void read(const NetcdfVariable& variable, std::size_t frame, double* values) const;
    void read(const NetcdfVariable& variable, std::size_t frame, long long* values) const;

private:
    void listVariables();

    std::string content_; ///< Of a file that the library cannot open by its name.
    int handle_ = 0;
    std::vector<NetcdfVariable> variables_;
};

} // namespace dewpoint::io
