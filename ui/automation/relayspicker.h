#pragma once

#include "app/backend/backend.h"
#include "ui/automation/fields.h"

#include <QListWidget>

namespace relaydeck {

/// Every relay of the workspace, to be ticked.
class RelayChecklist final : public QListWidget
{
    Q_OBJECT

public:
    RelayChecklist();

    void display(const Catalog &catalog, const ChannelList &ticked);
    ChannelList ticked() const;

private:
    /// The relay of each row.
    QList<Subject> m_listed;
};

/// One relay from a list, or several from a dialog.
class RelaysPicker final : public QWidget
{
    Q_OBJECT

public:
    explicit RelaysPicker(const Backend &backend);

    /// Also takes in the workspace's present names.
    void display(const ChannelList &relays);
    ChannelList chosen() const { return m_picker->chosen(); }

signals:
    void changed();

private:
    void askForSeveral();

    const Backend &m_backend;
    SubjectPicker *m_picker;
};

} // namespace relaydeck
