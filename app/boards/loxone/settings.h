#pragma once

// The settings of an Extension, and how they map to its set-up frames.

#include "app/device/setting.h"
#include "protocols/loxone/messages.h"

namespace relaydeck::loxone {

QList<SettingSection> settingSections();
bool isOutputSetting(const QString &key);
bool isCounter(const SettingValues &values, int input);

/// The five frames that set up the inputs, with the receipt bits that a Miniserver uses.
QList<Message> inputSetupOf(const SettingValues &values);
/// There is no query for the inputs, but a set-up frame that wants a receipt is followed by their
/// values. This is one that changes nothing and, if it can, disturbs no counter.
Message inputQueryOf(const SettingValues &values);
AnalogOutputSetup outputSetupOf(const SettingValues &values);
/// The settings in a set-up message. Empty for any other message.
SettingValues settingsIn(const Message &message);

} // namespace relaydeck::loxone
