#pragma once

#include "app/backend/backend.h"

#include <QComboBox>

namespace relaydeck {

/// Sets the workspace's location, for sunrise and sunset: to a city, or to typed degrees.
class LocationPicker final : public QComboBox
{
    Q_OBJECT

public:
    explicit LocationPicker(Backend &backend);

protected:
    void showEvent(QShowEvent * /*event*/) override { fill(); }

private:
    void fill();
    void showLocation();
    void askForDegrees();

    Backend &m_backend;
    /// Of each entry after the first.
    QList<Location> m_locations;
};

} // namespace relaydeck
