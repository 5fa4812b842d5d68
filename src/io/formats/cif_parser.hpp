#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

// gemmi's CIF parser, behind plain types: its headers are slow to compile, and not valid C++20.
namespace dewpoint::io {

/// A loop, or a run of single items as a table of one row.
struct CifTable {
    std::vector<std::string> tags;
    std::vector<std::string> values; ///< Row by row, with their quotes.
    int line = 0;
};

using CifBlock = std::vector<CifTable>;

struct CifSyntaxError : std::runtime_error {
    CifSyntaxError(const std::string& cause, std::size_t atLine, bool mayBeCutShort)
        : std::runtime_error(cause), line(atLine), atEnd(mayBeCutShort) {}

    std::size_t line;
    bool atEnd; ///< Whether more text could have mended it.
};

std::vector<CifBlock> parseCif(std::string_view text);

} // namespace dewpoint::io
