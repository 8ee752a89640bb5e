#pragma once

// Small questions to the user. None blocks: the handler runs once they have agreed.

#include "app/core/result.h"

class QDialog;
class QWidget;

namespace relaydeck {

class BoardAccess;

/// Says what will happen. Cancel is the default.
QDialog *confirm(QWidget *parent, const QString &consequence, const QString &verb,
                 const std::function<void()> &handler);

void askDuration(QWidget *parent, const QString &question, const QString &verb, Millis suggestion,
                 const std::function<void(Millis)> &handler);

/// Lets the user tick the relays to be on, and sets them all in one command.
void askForAllRelays(QWidget *parent, const BoardAccess &board);
void askForAllAnalogOutputs(QWidget *parent, const BoardAccess &board);

} // namespace relaydeck
