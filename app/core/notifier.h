#pragma once

#include <QObject>

namespace relaydeck {

/// A signal for one subject among many, such as one channel, so that the listeners of the other
/// subjects cost nothing.
class Notifier : public QObject
{
    Q_OBJECT

signals:
    void changed();
};

} // namespace relaydeck
