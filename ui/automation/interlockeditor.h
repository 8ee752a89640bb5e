#pragma once

#include "app/backend/automationstatus.h"
#include "app/command/when.h"
#include "ui/automation/itemeditor.h"

#include <QLineEdit>
#include <QListWidget>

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
    void followNames(const Workspace & /*before*/) override { display(ticked()); }

private:
    void display(const ChannelList &members);
    ChannelList ticked() const;

    QListWidget *m_relays;
    QLineEdit *m_deadTime;
    /// The relay of each row of `m_relays`.
    QList<Subject> m_listed;
};

} // namespace relaydeck
