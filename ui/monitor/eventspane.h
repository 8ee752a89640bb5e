#pragma once

#include "ui/monitor/eventmodel.h"
#include "ui/monitor/monitorpane.h"

class QComboBox;
class QLineEdit;

namespace relaydeck {

class Backend;

/// The latest events, with filters, pause and export.
class EventsPane final : public MonitorPane
{
    Q_OBJECT

public:
    explicit EventsPane(Backend &backend);

    /// Writes the rows that pass the filters.
    void exportTo(const QString &path);

private:
    void applyFilters();

    EventModel *m_model;
    QComboBox *m_board;
    QComboBox *m_kind;
    QLineEdit *m_text;
};

} // namespace relaydeck
