#pragma once

#include <QStringList>

class QTableWidget;
class QWidget;

namespace relaydeck {

/// Shows what an action has read. It does not block the window.
void showTable(QWidget *parent, const QString &title, const QList<QStringList> &rows);

/// The table alone.
QTableWidget *makeTable(const QString &title, const QList<QStringList> &rows);

} // namespace relaydeck
