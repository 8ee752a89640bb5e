#pragma once

// The connection options, settings and actions that a BV4111 declares.

#include "app/device/boardconfig.h"
#include "protocols/bv4111/messages.h"

namespace relaydeck::bv4111 {

constexpr auto ackKey = "ack"_L1;
constexpr auto nackKey = "nack"_L1;
constexpr auto endOfLineKey = "eol"_L1;
constexpr auto invertedKey = "inverted"_L1;
constexpr auto speedKey = "speed"_L1;
constexpr auto scaleKey = "timer.scale"_L1;

constexpr auto restartAction = "restart"_L1;
constexpr auto restartAllAction = "restart-all"_L1;
constexpr auto factoryResetAction = "factory-reset"_L1;
constexpr auto eepromAction = "eeprom"_L1;
constexpr auto eepromWriteAction = "eeprom-write"_L1;

/// A setting, and where the EEPROM keeps it, with the low byte first.
struct StoredSetting {
    Setting setting;
    int location;
    int size = 1;
};

const QList<StoredSetting> &storedSettings();
QList<SettingSection> settingSections();
QList<Setting> connectionOptions();
QList<Action> boardActions();

Delimiters marksOf(const SettingValues &values);
Outcome checkMarks(Delimiters marks);

} // namespace relaydeck::bv4111
