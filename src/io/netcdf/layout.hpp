#pragma once

#include "io/bytes/source.hpp"

namespace dewpoint::io {

/// Where the records of a classic NetCDF file lie. Each record is one frame.
struct RecordLayout {
    std::uint64_t begin = 0;
    std::uint64_t bytes = 0;
};

/// For the classic containers CDF-1, CDF-2 and CDF-5.
bool isClassicNetcdf(std::string_view head);

/// Checks every count in the header against the size of the file. The NetCDF library allocates
/// whatever a header claims, and reads zeros past the end of a file, so this comes first.
RecordLayout checkClassicNetcdf(const Source& source, const std::stop_token& stop);

/// The HDF5 library refuses a file that is shorter than its superblock says, but not with the
/// cause.
void requireWholeHdf5(const Source& source, const std::stop_token& stop);

} // namespace dewpoint::io
