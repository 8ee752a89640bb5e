#pragma once

#include "app/backend/automationstatus.h"
#include "ui/automation/itemeditor.h"
#include "ui/automation/relayspicker.h"

#include <QLineEdit>

namespace relaydeck {

/// The relays of an interlock, to be ticked, and its dead time.
class InterlockEditor final : public ItemEditor
{
    Q_OBJECT

public:
    InterlockEditor(Backend &backend, const AutomationStatus &status, const QString &name);

protected:
    void load() override;
    Result<Edit> edit(const QString &name) const override;
    void followNames(const Workspace &before) override;

private:
    RelayChecklist *m_relays;
    QLineEdit *m_deadTime;
};

} // namespace relaydeck
