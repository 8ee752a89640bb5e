#pragma once

#include "app/command/channellist.h"
#include <QWidget>

class QCheckBox;
class QHBoxLayout;

namespace relaydeck {

class Backend;

/// In the toolbar: a button for each scene, and the one switch for all rules.
class AutomationBar final : public QWidget
{
    Q_OBJECT

public:
    explicit AutomationBar(Backend &backend);

signals:
    void failed(const QString &message);

private:
    void refresh();

    Backend &m_backend;
    QHBoxLayout *m_scenes;
    QCheckBox *m_rules;
    QList<SceneName> m_shownScenes;
};

} // namespace relaydeck
