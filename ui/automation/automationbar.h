#pragma once

#include <QWidget>

class QCheckBox;
class QHBoxLayout;

namespace relaydeck {

class Station;

/// In the toolbar: a button for each scene, and the one switch for all rules.
class AutomationBar final : public QWidget
{
    Q_OBJECT

public:
    explicit AutomationBar(Station &station);

private:
    void refresh();

    Station &m_station;
    QHBoxLayout *m_scenes;
    QCheckBox *m_rules;
    QStringList m_shownScenes;
};

} // namespace relaydeck
