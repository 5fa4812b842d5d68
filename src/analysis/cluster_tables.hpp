#pragma once

#include "analysis/nucleation.hpp"

#include <iosfwd>

namespace dewpoint {

/// One CSV field that a spreadsheet shows as this text, and never runs as a formula.
std::string csvText(std::string_view text);

/// Writes CSV with one row per cluster and frame.
class ClusterTable {
public:
    /// Clusters that come from a column get a last field with their value in it.
    ClusterTable(std::ostream& out, const ClusterCriteria& criteria);
    void add(std::size_t frameIndex, const Frame& frame, std::span<const Cluster> clusters);

private:
    std::ostream& out_;
    std::string column_;
};

/// Writes CSV with one row per event.
class EventTable {
public:
    explicit EventTable(std::ostream& out);
    void add(std::span<const ClusterEvent> events);

private:
    std::ostream& out_;
};

/// A particle's value as the file has it: numbers in the fewest digits that keep them.
std::string formatProperty(const Property& property, std::size_t row);

} // namespace dewpoint
