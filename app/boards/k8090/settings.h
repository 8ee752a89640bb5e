#pragma once

// The settings and actions that a K8090 declares.

#include "app/device/setting.h"
#include "protocols/k8090/messages.h"

namespace relaydeck::k8090 {

constexpr auto jumperKey = "jumper"_L1;
QString modeKey(int index);
QString delayKey(int index);

QList<SettingSection> settingSections();
QList<Action> cardActions();

} // namespace relaydeck::k8090
