#pragma once

#include <QString>

class QBoxLayout;

namespace dewpoint {

class Document;

/// Adds the label, if any, and the parameter's editor without its slider.
void addCompactEditor(QBoxLayout& row, Document& document, const QString& label, const char* key);

} // namespace dewpoint
