#pragma once

class QWidget;

namespace dewpoint {

class ClusterAnalysis;
class Document;

/// Tabs with the plots over time, the size distribution, the nucleation rate, the radial
/// distribution and the selected cluster's history.
QWidget* makeClusterPlots(Document& document, ClusterAnalysis& analysis);

} // namespace dewpoint
