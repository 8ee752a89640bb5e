#include "app/workspace/automation.h"

#include "app/core/duration.h"

#include <QJsonArray>
#include <QSet>

namespace relaydeck {
namespace {

QJsonObject ruleToJson(const Rule &rule)
{
    QJsonObject json{{u"name"_s, rule.name},
                     {u"when"_s, rule.when},
                     {u"script"_s, rule.script},
                     {u"enabled"_s, rule.enabled}};
    if (rule.again)
        json[u"again"] = keyOf(*rule.again);
    if (!rule.conditions.isEmpty())
        json[u"if"] = QJsonArray::fromStringList(rule.conditions);
    if (!rule.offWhenStopped)
        json[u"offWhenStopped"] = false;
    return json;
}

std::optional<Rule::Again> againFrom(const JsonNode &node)
{
    const Result<Rule::Again> again = Rule::parseAgain(node.text());
    return node.exists() && node.accept(again) ? std::optional(*again) : std::nullopt;
}

QStringList conditionsFrom(const JsonNode &node)
{
    QStringList texts;
    for (const JsonNode &item : node.isText() ? QList{node} : node.items())
        texts.append(item.text());
    return texts;
}

QJsonObject controllerToJson(const Controller &controller)
{
    const auto unlessZero = [](Millis time) {
        return time > 0ms ? formatDuration(time) : QString();
    };
    QJsonObject json =
        withoutEmpty({{u"id"_s, controller.id},
                      {u"name"_s, controller.name},
                      {u"relays"_s, controller.relays},
                      {u"while"_s, QJsonArray::fromStringList(controller.conditions)},
                      {u"leastOn"_s, unlessZero(controller.leastOn)},
                      {u"leastOff"_s, unlessZero(controller.leastOff)},
                      {u"override"_s, formatDuration(controller.overrideTime)}});
    json[u"enabled"] = controller.enabled;
    return json;
}

Controller controllerFrom(const JsonNode &node, const QString &name)
{
    const Controller controller{name,
                                node[u"relays"_s].text(),
                                conditionsFrom(node[u"while"_s]),
                                node[u"enabled"_s].flag(true),
                                node[u"leastOn"_s].duration().value_or(0ms),
                                node[u"leastOff"_s].duration().value_or(0ms),
                                node[u"override"_s].duration().value_or(Controller().overrideTime),
                                node[u"id"_s].text()};
    if (controller.overrideTime < 1s)
        node[u"override"_s].addError(Text::tr("This must be at least 1 s."));
    return controller;
}

QJsonObject blindToJson(const Blind &blind)
{
    return {{u"id"_s, blind.id},
            {u"name"_s, blind.name},
            {u"up"_s, blind.up},
            {u"down"_s, blind.down},
            {u"travel"_s, formatDuration(blind.travel)},
            {u"deadTime"_s, formatDuration(blind.deadTime)}};
}

std::optional<Location> locationFrom(const JsonNode &node)
{
    if (!node.exists())
        return std::nullopt;
    const Result<Location> location =
        Location::parse(node[u"latitude"_s].text(), node[u"longitude"_s].text());
    return node.accept(location) ? std::optional(*location) : std::nullopt;
}

template <typename Item, typename Convert>
QJsonArray arrayOf(const QList<Item> &items, Convert convert)
{
    QJsonArray array;
    for (const Item &item : items)
        array.append(convert(item));
    return array;
}

/// Calls the reader with each item of a list, and its name.
void readNamed(const JsonNode &list,
               const std::function<void(const JsonNode &, const QString &)> &read)
{
    QSet<QString> seen;
    for (const JsonNode &item : list.items()) {
        const QString name = item[u"name"_s].text().simplified();
        if (name.isEmpty() || seen.contains(name.toCaseFolded()))
            item[u"name"_s].addError(
                Text::tr("This is missing or used twice: each needs a name of its own."));
        seen.insert(name.toCaseFolded());
        read(item, name);
    }
}

} // namespace

Result<Rule::Again> Rule::parseAgain(const QString &text)
{
    if (const std::optional<Again> again = fromKey<Again>(text.trimmed().toLower()))
        return *again;
    return Error::badInput(Text::tr("This must be restart, ignore or queue."));
}

QStringList Automation::namesOfKind(ItemKind kind) const
{
    switch (kind) {
    case ItemKind::Controller:
        return namesOf(controllers);
    case ItemKind::Rule:
        return namesOf(rules);
    case ItemKind::Sequence:
        return namesOf(sequences);
    case ItemKind::Scene:
        return namesOf(scenes);
    case ItemKind::Interlock:
        return namesOf(interlocks);
    case ItemKind::Action:
        break;
    }
    return {};
}

bool Automation::hasAnyEnabled() const
{
    return std::ranges::any_of(rules, &Rule::enabled)
           || std::ranges::any_of(controllers, &Controller::enabled);
}

QJsonObject Automation::toJson() const
{
    const auto partToJson = [](const Scene::Part &part) {
        return withoutEmpty({{u"name"_s, part.board},
                             {u"on"_s, part.on},
                             {u"volts"_s, part.levels},
                             {u"only"_s, part.only},
                             {u"onlyAnalog"_s, part.onlyAnalog}});
    };
    return withoutEmpty(
        {{u"interlocks"_s, arrayOf(interlocks,
                                   [](const Interlock &lock) {
                                       return QJsonObject{
                                           {u"name"_s, lock.name},
                                           {u"relays"_s, lock.relays},
                                           {u"deadTime"_s, formatDuration(lock.deadTime)}};
                                   })},
         {u"scenes"_s, arrayOf(scenes,
                               [&](const Scene &scene) {
                                   return QJsonObject{
                                       {u"id"_s, scene.id},
                                       {u"name"_s, scene.name},
                                       {u"boards"_s, arrayOf(scene.parts, partToJson)}};
                               })},
         {u"sequences"_s, arrayOf(sequences,
                                  [](const Sequence &item) {
                                      return QJsonObject{
                                          {u"name"_s, item.name},
                                          {u"script"_s, item.script},
                                          {u"offWhenStopped"_s, item.offWhenStopped}};
                                  })},
         {u"rules"_s, arrayOf(rules, ruleToJson)},
         {u"controllers"_s, arrayOf(controllers, controllerToJson)},
         {u"blinds"_s, arrayOf(blinds, blindToJson)},
         {u"rulesPaused"_s, rulesPaused},
         {u"onStart"_s, onStart},
         {u"onQuit"_s, onQuit},
         {u"location"_s, location ? QJsonObject{{u"latitude"_s, location->latitude},
                                                {u"longitude"_s, location->longitude}}
                                  : QJsonObject()}});
}

Automation Automation::from(const JsonNode &root)
{
    Automation all{.rulesPaused = root[u"rulesPaused"_s].flag(),
                   .onStart = root[u"onStart"_s].text(),
                   .onQuit = root[u"onQuit"_s].text(),
                   .location = locationFrom(root[u"location"_s])};
    readNamed(root[u"interlocks"_s], [&](const JsonNode &node, const QString &name) {
        all.interlocks.append({name, node[u"relays"_s].text(),
                               node[u"deadTime"_s].duration().value_or(Interlock().deadTime)});
    });
    readNamed(root[u"scenes"_s], [&](const JsonNode &node, const QString &name) {
        all.scenes.append({name, {}, node[u"id"_s].text()});
        readNamed(node[u"boards"_s], [&](const JsonNode &part, const QString &board) {
            all.scenes.last().parts.append({board, part[u"on"_s].text(), part[u"volts"_s].text(),
                                            part[u"only"_s].text(), part[u"onlyAnalog"_s].text()});
        });
    });
    readNamed(root[u"sequences"_s], [&](const JsonNode &node, const QString &name) {
        all.sequences.append(
            {name, node[u"script"_s].text(), node[u"offWhenStopped"_s].flag(true)});
    });
    readNamed(root[u"rules"_s], [&](const JsonNode &node, const QString &name) {
        all.rules.append({name, node[u"when"_s].text(), node[u"script"_s].text(),
                          node[u"enabled"_s].flag(true), againFrom(node[u"again"_s]),
                          node[u"offWhenStopped"_s].flag(true), conditionsFrom(node[u"if"_s])});
    });
    readNamed(root[u"controllers"_s], [&](const JsonNode &node, const QString &name) {
        all.controllers.append(controllerFrom(node, name));
    });
    readNamed(root[u"blinds"_s], [&](const JsonNode &node, const QString &name) {
        all.blinds.append({name, node[u"up"_s].text(), node[u"down"_s].text(),
                           node[u"travel"_s].duration().value_or(0ms),
                           node[u"deadTime"_s].duration().value_or(Blind().deadTime),
                           node[u"id"_s].text()});
    });
    if (all.controllers.size() > Controller::most)
        root[u"controllers"_s].addError(
            Text::tr("A workspace holds up to %1 controllers.").arg(Controller::most));
    return all;
}

} // namespace relaydeck
