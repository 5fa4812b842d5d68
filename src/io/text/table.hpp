#pragma once

#include "io/text/line_reader.hpp"
#include "model/frame.hpp"

namespace dewpoint::io {

enum class ColumnKind {
    x,
    y,
    z,
    real,
    integer,
    label,
    logical,      ///< T or F, kept as 1 or 0.
    optionalReal, ///< NaN where a row has no number.
    skipped,
};

struct TableColumn {
    std::string name;
    ColumnKind kind;
};

/// Rows of words, one row for each particle. Blank lines do not count.
struct Table {
    std::vector<TableColumn> columns;
    std::size_t rows = 0;
    Position begin;
    std::uint64_t end = 0;
    bool extraWords = false; ///< Whether a row may go on after the last column.
    bool comments = false;   ///< Whether # starts a comment.
};

/// Parses the rows on all cores. An axis without a column is zero.
Frame readTable(const Source& source, const Table& table, const std::stop_token& stop);

} // namespace dewpoint::io
