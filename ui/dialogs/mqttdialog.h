#pragma once

class QWidget;

namespace relaydeck {

class Backend;

/// Turns the station's MQTT bridge on and off, tests its broker, and says who can then switch.
void openMqttDialog(QWidget *parent, Backend &backend);

} // namespace relaydeck
