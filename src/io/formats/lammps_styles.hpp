#pragma once

#include "io/reader.hpp"
#include "io/text/table.hpp"

namespace dewpoint::io {

/// The Atoms section of a LAMMPS data file.
struct AtomsSection {
    Position begin;
    std::size_t rows = 0;
    std::int64_t types = 0; ///< 0 if the header does not say.
    std::string hint;       ///< The atom style in the comment after "Atoms", if any.
};

/// The columns of the hinted atom style, or else of the one that fits the rows.
/// Warns where several fit.
std::vector<TableColumn> atomStyleColumns(const Source& source, const AtomsSection& section,
                                          const Warn& warn, const std::stop_token& stop);

/// The next line of a data file that holds more than a comment, without that comment.
std::string_view nextDataRow(LineReader& lines, std::string_view what);

} // namespace dewpoint::io
