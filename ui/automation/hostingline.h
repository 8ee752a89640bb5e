#pragma once

#include "app/backend/backend.h"
#include "ui/widgets/label.h"

#include <QCheckBox>
#include <QWidget>

namespace relaydeck {

/// Says what runs the rules, and when nothing would. Its check box installs or removes the unit
/// that runs them from log-in.
class HostingLine final : public QWidget
{
    Q_OBJECT

public:
    explicit HostingLine(Backend &backend);

signals:
    void failed(const QString &message);

protected:
    void showEvent(QShowEvent * /*event*/) override { look(); }

private:
    void look();
    void setAtLogin(bool wanted);
    void showState();

    Backend &m_backend;
    QCheckBox *m_atLogin;
    Label *m_text;
    bool m_isEnabled = false;
    bool m_isChanging = false;
};

} // namespace relaydeck
