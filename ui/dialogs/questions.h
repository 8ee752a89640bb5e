#pragma once

// Small questions to the user. None blocks: the handler runs once they have agreed.

#include "app/core/result.h"
#include "app/workspace/edit.h"
#include "ui/dialogs/formdialog.h"

class QWidget;

namespace relaydeck {

class Backend;
class BoardAccess;

FormDialog *tell(QWidget *parent, const QString &title, const QString &text);

/// Says what will happen. Cancel is the default.
FormDialog *confirm(QWidget *parent, const QString &consequence, const QString &verb,
                    const std::function<void()> &handler);

/// Like `confirm()`, for an edit. Also names the rules that the edit would break.
void confirmEdit(QWidget *parent, Backend &backend, const Edit &edit, const QString &question,
                 const QString &verb);

/// For a name or a heading, which must not be empty. After an error the dialog stays open.
void askForText(QWidget *parent, const QString &title, const QString &suggestion,
                const std::function<Reply(const QString &)> &handler);
void askDuration(QWidget *parent, const QString &question, const QString &verb, Millis suggestion,
                 const std::function<void(Millis)> &handler);

/// Lets the user tick the relays to be on, and sets them all in one command.
void askForAllRelays(QWidget *parent, const BoardAccess &board);
void askForAllAnalogOutputs(QWidget *parent, const BoardAccess &board);

} // namespace relaydeck
