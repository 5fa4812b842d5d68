#pragma once

class QWidget;

namespace dewpoint {

class ClusterAnalysis;

/// The present frame's clusters, sortable by each column. Choosing a row selects its cluster.
QWidget* makeClusterTable(ClusterAnalysis& analysis);

} // namespace dewpoint
