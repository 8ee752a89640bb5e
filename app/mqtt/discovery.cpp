#include "app/mqtt/discovery.h"

#include "app/boards/portnames.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

namespace relaydeck::mqtt {
namespace {

/// The entities of one device.
struct Entities {
    void add(const QString &platform, const QString &entity, const QString &name, QJsonObject keys)
    {
        QJsonArray list;
        for (const QString &topic : std::as_const(availability))
            list.append(QJsonObject{{u"topic"_s, shortened(topic)}});
        keys[u"~"] = topics.root();
        keys[u"name"] = name;
        keys[u"unique_id"] = topics.group() + u'_' + entity;
        keys[u"origin"] = QJsonObject{{u"name"_s, u"Relaydeck"_s}};
        keys[u"device"] = device;
        keys[u"availability"] = list;
        keys[u"availability_mode"] = u"all"_s;
        payloads.insert(topics.discovery(platform, entity),
                        QJsonDocument(keys).toJson(QJsonDocument::Compact));
    }

    QString shortened(const QString &topic) const
    {
        return u'~' + topic.sliced(topics.root().size());
    }

    const Topics &topics;
    QJsonObject device;
    QStringList availability;
    Payloads payloads{};
};

// Home Assistant rejects an entity whose unit does not fit its device class.
void describeMeasure(QJsonObject &keys, const Channel &channel, ChannelKind kind)
{
    static const QMap<QString, QString> classes{{u"V"_s, u"voltage"_s},
                                                {u"mA"_s, u"current"_s},
                                                {u"Hz"_s, u"frequency"_s},
                                                {u"°C"_s, u"temperature"_s}};
    const bool isAnalog = kind == ChannelKind::AnalogInput || kind == ChannelKind::AnalogOutput;
    const Range shown = channel.scale().shown;
    const QString unit = isAnalog ? shown.unit : unitOf(kind);
    keys[u"state_class"] = u"measurement"_s;
    if (!unit.isEmpty())
        keys[u"unit_of_measurement"] = unit;
    if (classes.contains(unit) && !channel.preferences.scale)
        keys[u"device_class"] = classes.value(unit);
    if (isAnalog)
        keys[u"suggested_display_precision"] = shown.digits();
}

void addChannel(Entities &entities, const Board &board, ChannelId id, bool takesCommands)
{
    const Channel &channel = board.state().channel(id);
    const QString &name =
        board.state()
            .channel(id.kind == ChannelKind::Frequency ? ChannelId::input(id.index) : id)
            .name;
    const auto entityOf = [&](const QString &word) {
        return u"%1_%2_%3"_s.arg(board.id(), word).arg(numberOf(id.index));
    };
    const QString state = entities.shortened(entities.topics.value(board.id(), id));
    QJsonObject shared;
    if (channel.preferences.hidden)
        shared[u"enabled_by_default"] = false;
    const bool isOutput = id.kind == ChannelKind::Relay || id.kind == ChannelKind::AnalogOutput;
    const bool isControl = isOutput && takesCommands;
    if (isControl)
        shared[u"command_topic"] = u"~/set"_s + state.sliced(1);

    QJsonObject keys = shared;
    keys[u"state_topic"] = state;
    keys[u"value_template"] = u"{{ value_json.value }}"_s;
    if (isOutput)
        keys[u"json_attributes_topic"] = state;
    QString platform = u"sensor"_s;
    if (!isMeasured(id.kind)) {
        platform = isControl ? u"switch"_s : u"binary_sensor"_s;
        keys[u"payload_on"] = u"on"_s;
        keys[u"payload_off"] = u"off"_s;
    } else if (isControl) {
        platform = u"number"_s;
        keys[u"min"] = channel.range.low;
        keys[u"max"] = channel.range.high;
        keys[u"step"] = channel.range.step();
        keys[u"unit_of_measurement"] = channel.range.unit;
    } else {
        describeMeasure(keys, channel, id.kind);
    }
    entities.add(platform, entityOf(keyOf(id.kind)), name, keys);
    if (id.kind == ChannelKind::Relay && isControl) {
        shared[u"payload_press"] = u"pulse"_s;
        entities.add(u"button"_s, entityOf(u"pulse"_s), Text::tr("Pulse %1").arg(name), shared);
    }
}

// The kind comes first in an entity's id, so that no controller's id can be taken for a board's.
void addController(Entities &entities, const Controller &controller, const Workspace &workspace)
{
    const QString state = entities.shortened(entities.topics.controller(controller.id));
    const auto add = [&](const QString &platform, const QString &key, const QString &name,
                         QJsonObject keys) {
        if (platform != u"button") {
            keys[u"state_topic"] = state;
            keys[u"value_template"] = u"{{ value_json.%1 }}"_s.arg(key);
        }
        if (platform != u"sensor")
            keys[u"command_topic"] = u"~/set/controller/%1/%2"_s.arg(controller.id, key);
        entities.add(platform, u"controller-%1_%2"_s.arg(key, controller.id),
                     name.arg(controller.name), keys);
    };
    const bool takesCommands = !entities.topics.config.isReadOnly;
    add(u"sensor"_s, u"state"_s, u"%1"_s, {});
    add(u"sensor"_s, u"reason"_s, Text::tr("%1: why"), {});
    if (takesCommands)
        add(u"button"_s, u"auto"_s, Text::tr("%1: back to auto"),
            {{u"payload_press"_s, u"auto"_s}});

    const Result<ParsedController> parsed = ParsedController::from(controller, workspace);
    if (!parsed || !parsed->placeOfLevels())
        return;
    const GaugeLevel levels = parsed->levelsIn(workspace.catalog());
    const Range shown = subjectOf(parsed->conditions.at(*parsed->placeOfLevels()))
                            ->channelIn(workspace.catalog())
                            .scale.shown;
    QJsonObject keys = withoutEmpty({{u"unit_of_measurement"_s, levels.unit}});
    if (takesCommands) {
        constexpr double finestStep = 0.001;
        keys[u"min"] = std::min(shown.low, shown.high);
        keys[u"max"] = std::max(shown.low, shown.high);
        keys[u"step"] = std::max(shown.step(), finestStep);
        keys[u"mode"] = u"box"_s;
    }
    const QString platform = takesCommands ? u"number"_s : u"sensor"_s;
    add(platform, u"level"_s, levels.isAbove ? Text::tr("%1: on above") : Text::tr("%1: on below"),
        keys);
    if (!levels.until.isEmpty())
        add(platform, u"until"_s, Text::tr("%1: until"), keys);
}

// Home Assistant takes 100 for open, and converts both ways once it knows our ends.
void addBlind(Entities &entities, const Blind &blind)
{
    const QString state = entities.shortened(entities.topics.blind(blind.id));
    QJsonObject keys{
        {u"state_topic"_s, state},
        {u"value_template"_s, u"{{ value_json.state }}"_s},
        {u"position_topic"_s, state},
        {u"position_template"_s, u"{{ value_json.position if value_json.position is not none }}"_s},
        {u"position_open"_s, 0},
        {u"position_closed"_s, 100}};
    if (!entities.topics.config.isReadOnly) {
        const QString move = u"~/set/blind/%1/move"_s.arg(blind.id);
        keys[u"command_topic"] = move;
        keys[u"set_position_topic"] = move;
        keys[u"payload_open"] = u"up"_s;
        keys[u"payload_close"] = u"down"_s;
        keys[u"payload_stop"] = u"stop"_s;
    }
    entities.add(u"cover"_s, u"blind_"_s + blind.id, blind.name, keys);
}

} // namespace

Payloads discoveryOf(const Topics &topics, const Board &board)
{
    Entities entities{topics,
                      {{u"identifiers"_s, QJsonArray{topics.group() + u'_' + board.id()}},
                       {u"name"_s, board.name()},
                       {u"model"_s, board.type().name},
                       {u"via_device"_s, topics.group()}},
                      {topics.status(), topics.status(board.id())}};
    // By its configured role: a master that has had to give way would else lose its switches.
    const bool takesCommands = !topics.config.isReadOnly && !isListener(board.state().options());
    for (const ChannelId id : publishedChannels(board))
        addChannel(entities, board, id, takesCommands);
    return entities.payloads;
}

Payloads discoveryOf(const Topics &topics, const Workspace &workspace)
{
    Entities entities{topics,
                      {{u"identifiers"_s, QJsonArray{topics.group()}},
                       {u"name"_s, u"Relaydeck "_s + topics.config.node},
                       {u"sw_version"_s, QStringLiteral(RELAYDECK_VERSION)}},
                      {topics.status()}};
    for (const Controller &controller : workspace.automation().controllers)
        addController(entities, controller, workspace);
    for (const Blind &blind : workspace.automation().blinds)
        addBlind(entities, blind);
    entities.add(u"sensor"_s, u"alarms"_s, Text::tr("Alarms"),
                 {{u"state_topic"_s, u"~/alarms"_s},
                  {u"value_template"_s, u"{{ value_json.listed }}"_s},
                  {u"json_attributes_topic"_s, u"~/alarms"_s}});
    if (topics.config.isReadOnly) {
        entities.add(u"binary_sensor"_s, u"status"_s, Text::tr("Running"),
                     {{u"state_topic"_s, u"~/status"_s},
                      {u"payload_on"_s, u"online"_s},
                      {u"payload_off"_s, u"offline"_s},
                      {u"entity_category"_s, u"diagnostic"_s}});
        return entities.payloads;
    }
    entities.add(u"button"_s, u"acknowledge"_s, Text::tr("Acknowledge alarms"),
                 {{u"command_topic"_s, u"~/set/acknowledge"_s}, {u"payload_press"_s, u"all"_s}});
    entities.add(u"button"_s, u"all-off"_s, Text::tr("All off"),
                 {{u"command_topic"_s, u"~/set/all-off"_s}, {u"payload_press"_s, u"all-off"_s}});
    for (const Scene &scene : workspace.automation().scenes)
        entities.add(
            u"scene"_s, u"scene_"_s + scene.id, scene.name,
            {{u"command_topic"_s, u"~/set/scene/"_s + scene.id}, {u"payload_on"_s, u"apply"_s}});
    return entities.payloads;
}

QStringList stateTopicsIn(const Topics &topics, const QByteArray &discovery)
{
    const QJsonDocument json = QJsonDocument::fromJson(discovery);
    static const QRegularExpression ofABoardOrController(
        uR"(\A~/[a-z0-9-]+/(status|[a-z-]+/\d+|[a-z0-9-]+/state)\z)"_s);
    QStringList named =
        QStringList{json[u"state_topic"].toString(), json[u"availability"][1][u"topic"].toString()}
            .filter(ofABoardOrController);
    return named.replaceInStrings(u"~"_s, topics.root());
}

} // namespace relaydeck::mqtt
