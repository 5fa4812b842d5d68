#pragma once

#include <QLocale>
#include <QString>

#include <filesystem>
#include <string_view>

namespace dewpoint {

inline QString toQt(std::string_view text) {
    return QString::fromUtf8(text.data(), static_cast<qsizetype>(text.size()));
}

inline QString pathText(const std::filesystem::path& path) {
    const std::u8string text = path.u8string();
    return QString::fromUtf8(reinterpret_cast<const char*>(text.c_str()));
}

inline std::filesystem::path toPath(const QString& text) {
    return reinterpret_cast<const char8_t*>(text.toUtf8().constData());
}

/// For menus and buttons, which would take "&" for a mnemonic.
inline QString withoutMnemonics(QString text) {
    return text.replace('&', "&&");
}

/// A tooltip that wraps and shows the text as it is.
inline QString plainTip(const QString& text) {
    return "<qt>" + text.toHtmlEscaped().replace('\n', "<br>") + "</qt>";
}

/// Such as "5,000".
inline QString countText(std::size_t count) {
    return QLocale(QLocale::English).toString(static_cast<qulonglong>(count));
}

/// Such as "1 frame" or "5,000 particles".
inline QString countText(std::size_t count, const char* noun) {
    return countText(count) + ' ' + noun + (count == 1 ? "" : "s");
}

} // namespace dewpoint
