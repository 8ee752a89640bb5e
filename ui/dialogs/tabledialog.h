#pragma once

#include <QStringList>

class QTableWidget;
class QWidget;

namespace relaydeck {

/// Shows something to read, with a Close button. It does not block the window.
void showSheet(QWidget *parent, const QString &title, const QList<QWidget *> &parts);

/// The first of several rows is the header.
QTableWidget *makeTable(const QString &title, QList<QStringList> rows);

} // namespace relaydeck
