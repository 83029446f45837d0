#pragma once

#include <QCoreApplication>
#include <QString>

#include <string>

namespace canopy {

inline QString translated(const char *english) {
    return QCoreApplication::translate("Canopy", english);
}

inline QString to_qt(const std::string &utf8) {
    return QString::fromStdString(utf8);
}

} // namespace canopy
