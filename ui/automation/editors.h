#pragma once

// The dialogs that edit one interlock, sequence or rule. An empty name makes a new one.

#include <QString>

class QWidget;

namespace relaydeck {

class Station;

void editInterlock(QWidget *parent, Station &station, const QString &name);
void editSequence(QWidget *parent, Station &station, const QString &name);
void editRule(QWidget *parent, Station &station, const QString &name);
/// Stores the present outputs under a name.
void saveScene(QWidget *parent, Station &station, const QString &name);
void editStartAndQuit(QWidget *parent, Station &station);

} // namespace relaydeck
