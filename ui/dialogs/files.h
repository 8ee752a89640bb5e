#pragma once

// File dialogs that do not block.

#include <QString>

#include <functional>

class QWidget;

namespace relaydeck {

using PathHandler = std::function<void(const QString &path)>;

/// The filter is as in "Workspaces (*.json)".
void chooseFileToOpen(QWidget *parent, const QString &title, const QString &filter,
                      const PathHandler &handler);
void chooseFileToSave(QWidget *parent, const QString &title, const QString &suggestion,
                      const PathHandler &handler);

} // namespace relaydeck
