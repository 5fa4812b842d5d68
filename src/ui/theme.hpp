#pragma once

#include <QColor>
#include <QFont>

#include <cstdint>

class QLabel;

namespace dewpoint {

enum class Theme : std::uint8_t { System, Light, Dark };

/// Gives the application its name, icon, style and remembered theme.
void setUpApplication();

Theme currentTheme();
/// Applies and remembers it.
void setTheme(Theme theme);

/// The first colour, with that share of the second.
QColor mixed(const QColor& first, const QColor& second, float share);
QFont scaledFont(QFont font, double factor, QFont::Weight weight = QFont::Normal);
/// A label that shows its text as it is. A quiet one is for hints.
QLabel* makeLabel(const QString& text, bool quiet = false);

} // namespace dewpoint
