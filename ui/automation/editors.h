#pragma once

// The dialogs that edit one interlock, sequence or rule. An empty name makes a new one.

#include <QString>

class QWidget;

namespace relaydeck {

class Backend;

void editInterlock(QWidget *parent, Backend &backend, const QString &name);
void editSequence(QWidget *parent, Backend &backend, const QString &name);
void editRule(QWidget *parent, Backend &backend, const QString &name);
/// Stores the present outputs under a name, or renames a scene.
void saveScene(QWidget *parent, Backend &backend, const QString &name);
void editStartAndQuit(QWidget *parent, Backend &backend);

} // namespace relaydeck
