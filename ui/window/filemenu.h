#pragma once

#include "app/core/result.h"

#include "app/core/future.h"
#include <QMenu>

namespace relaydeck {

class Backend;

/// Workspaces, and what is kept beside them.
class FileMenu final : public QMenu
{
    Q_OBJECT

public:
    /// A window with no file, or with a lone board, gets "Save as", which opens the new file.
    FileMenu(QWidget *parent, Backend &backend, bool isLone);

    /// Puts the open workspace first in the Recent menu.
    void rememberAsRecent();
    void saveAs(const QString &path);

signals:
    void openRequested(const QString &path);
    /// All that the window shows is in this new workspace.
    void savedAs(const QString &path);
    void demoRequested();
    void computerRequested();
    void noted(const QString &text);
    void failed(const QString &message);

private:
    void makeNew(const QString &path);
    void fillRecent(QMenu &menu);
    void showRelayUse();
    void addStopAndQuit();
    void report(const Reply &reply);
    bool showsFile() const;

    Backend &m_backend;
    bool m_isLone;
};

} // namespace relaydeck
