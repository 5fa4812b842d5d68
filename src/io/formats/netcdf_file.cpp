#include "io/formats/netcdf_file.hpp"

#include "io/bytes/system.hpp"

#include <netcdf.h>
#include <netcdf_mem.h>

#include <array>
#include <filesystem>
#include <mutex>

// The library is loaded on first use: with the 40 others that it needs, linking it would slow
// every start of the program.
#define NETCDF(function)                                                                           \
    reinterpret_cast<decltype(&(function))>(libraryFunction(DEWPOINT_NETCDF_LIBRARY, #function))

namespace dewpoint::io {

namespace {

/// The library is not thread-safe, even for different files.
std::mutex netcdfMutex;

void checkNetcdf(int status, std::string_view what) {
    if (status != NC_NOERR)
        throw Error(fmt::format("cannot read {}: {}", what, NETCDF(nc_strerror)(status)));
}

template <typename Value, typename Get>
void readSlice(int handle, const NetcdfVariable& variable, std::size_t frame, Value* values,
               Get get) {
    std::vector<std::size_t> start(variable.dimensions.size() + 1);
    std::vector<std::size_t> count;
    if (variable.frames) {
        start[0] = frame;
        count.push_back(1);
    }
    for (const NetcdfDimension& dimension : variable.dimensions)
        count.push_back(dimension.length);
    const std::lock_guard lock(netcdfMutex);
    const int status = get(handle, variable.id, start.data(), count.data(), values);
    // Values out of range, as from a run that blew up, are no reason to lose the others.
    checkNetcdf(status == NC_ERANGE ? NC_NOERR : status,
                fmt::format("{} of frame {}", excerpt(variable.name), frame));
}

} // namespace

NetcdfFile::NetcdfFile(const ReaderInput& input) {
    if (input.plainFile.empty()) {
        // The library reads a header in blocks, which may reach past the end of a small file.
        constexpr std::size_t slackBytes = 64 << 10;
        content_ = input.source->readAll(input.stop).view;
        content_.append(slackBytes, '\0');
    }
    const std::lock_guard lock(netcdfMutex);
    // An absolute path, so that the library never takes the name for a URL.
    checkNetcdf(
        input.plainFile.empty()
            ? NETCDF(nc_open_mem)("/memory", NC_NOWRITE, content_.size(), content_.data(), &handle_)
            : NETCDF(nc_open)(std::filesystem::absolute(input.plainFile).string().c_str(),
                              NC_NOWRITE, &handle_),
        "the header");
    try {
        listVariables();
    } catch (...) {
        NETCDF(nc_close)(handle_);
        throw;
    }
}

NetcdfFile::~NetcdfFile() {
    const std::lock_guard lock(netcdfMutex);
    NETCDF(nc_close)(handle_);
}

void NetcdfFile::listVariables() {
    int count = 0;
    checkNetcdf(NETCDF(nc_inq_nvars)(handle_, &count), "the header");
    for (int id = 0; id < count; ++id) {
        // Normalising a name can make it longer than the library's own limit.
        std::array<char, 4 * NC_MAX_NAME + 1> name{};
        std::array<int, NC_MAX_VAR_DIMS> dimensions{};
        nc_type type = 0;
        int rank = 0;
        checkNetcdf(
            NETCDF(nc_inq_var)(handle_, id, name.data(), &type, &rank, dimensions.data(), nullptr),
            "the header");
        if (type == NC_CHAR || type > NC_UINT64)
            continue;
        NetcdfVariable variable{id, toUtf8(name.data())};
        variable.integral = type != NC_FLOAT && type != NC_DOUBLE;
        for (int index = 0; index < rank; ++index) {
            std::size_t length = 0;
            checkNetcdf(NETCDF(nc_inq_dim)(handle_, dimensions[index], name.data(), &length),
                        "the header");
            if (index == 0 && name.data() == std::string_view("frame"))
                variable.frames = length;
            else
                variable.dimensions.push_back({name.data(), length});
        }
        std::size_t scales = 0;
        if (NETCDF(nc_inq_attlen)(handle_, id, "scale_factor", &scales) == NC_NOERR && scales == 1)
            checkNetcdf(NETCDF(nc_get_att_double)(handle_, id, "scale_factor", &variable.scale),
                        "a scale_factor");
        variables_.push_back(std::move(variable));
    }
}

const NetcdfVariable* NetcdfFile::find(std::string_view name) const {
    for (const NetcdfVariable& variable : variables_)
        if (variable.name == name)
            return &variable;
    return nullptr;
}

void NetcdfFile::read(const NetcdfVariable& variable, std::size_t frame, float* values) const {
    readSlice(handle_, variable, frame, values, NETCDF(nc_get_vara_float));
}

void NetcdfFile::read(const NetcdfVariable& variable, std::size_t frame, double* values) const {
    readSlice(handle_, variable, frame, values, NETCDF(nc_get_vara_double));
}

void NetcdfFile::read(const NetcdfVariable& variable, std::size_t frame, long long* values) const {
    readSlice(handle_, variable, frame, values, NETCDF(nc_get_vara_longlong));
}

} // namespace dewpoint::io
