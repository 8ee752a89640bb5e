#pragma once

#include "app/report/diagnosis.h"

#include <QMenu>

namespace relaydeck {

class HelpMenu final : public QMenu
{
    Q_OBJECT

public:
    HelpMenu(QWidget *parent, Backend &backend);

    void saveDiagnostics(const QString &path);

signals:
    /// For the status bar.
    void noted(const QString &text);
    void failed(const QString &message);

private:
    void showKeys();
    void showAbout();

    Backend &m_backend;
    std::unique_ptr<Diagnosis> m_diagnosis;
};

} // namespace relaydeck
