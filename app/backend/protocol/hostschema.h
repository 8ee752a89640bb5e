#pragma once

// The JSON keys of what belongs to the station's computer: its log-in service and its MQTT bridge.

#include "app/backend/protocol/jsoncoder.h"
#include "app/backend/request.h"

namespace relaydeck::wire {

inline void describe(Fields &fields, LoginState &value)
{
    fields("isEnabled", value.isEnabled);
    fields("unit", value.unit);
}

inline void describe(Fields &fields, request::AtLogin &value)
{
    fields("enable", value.enable);
}

inline const char *keysOf(Coder & /*coder*/, MqttStatus::State * /*type*/)
{
    return "off idle connecting connected failed";
}

inline void describe(Fields &fields, MqttStatus &value)
{
    fields("state", value.state);
    fields("broker", value.broker);
    fields("trouble", value.trouble);
}

inline void describe(Fields &fields, MqttConfig &value)
{
    fields("isOn", value.isOn);
    fields("url", value.url);
    fields("user", value.user);
    fields("password", value.password);
    fields("caFile", value.caFile);
    fields("node", value.node);
    fields("isReadOnly", value.isReadOnly);
    fields("discoveryPrefix", value.discoveryPrefix);
    fields("birthTopic", value.birthTopic);
}

inline void describe(Fields &fields, MqttReport &value)
{
    fields("config", value.config);
    fields("hasPassword", value.hasPassword);
    fields("status", value.status);
}

inline void describe(Fields &fields, request::SetMqtt &value)
{
    fields("config", value.config);
}

inline void describe(Fields &fields, request::TestMqtt &value)
{
    fields("config", value.config);
}

} // namespace relaydeck::wire
