#pragma once

#include "app/command/whentext.h"
#include "app/workspace/workspace.h"

namespace relaydeck {

/// A controller with its relays and its conditions parsed.
struct ParsedController {
    QList<Subject> relays{};
    QList<When> conditions{};

    /// Fails for all that keeps it from running safely in this workspace, and names the faulty
    /// part.
    static Result<ParsedController> from(const Controller &controller, const Workspace &workspace);

    /// The place of its first condition on a gauge, whose levels count as the controller's.
    std::optional<qsizetype> placeOfLevels() const;
    /// As the gauge shows them. Only if it has any.
    GaugeLevel levelsIn(const Catalog &catalog) const;
};

/// "Keep Heater on while Air is below 18 °C until 22 °C". A part that cannot be read is given as it
/// was typed.
QString controllerInWords(const Controller &controller, const Vocabulary &vocabulary);

/// What a thermostat shows of the controller that keeps a relay by a gauge.
struct Regulation {
    /// An id.
    QString controller{};
    Subject gauge{};
    GaugeLevel levels{};
};
std::optional<Regulation> regulationOf(const Subject &relay, const Workspace &workspace);

Result<ChannelList> relaysOfController(const QString &id, const Workspace &workspace);

/// The ids of the enabled controllers that have this relay.
QStringList controllersOf(const Subject &relay, const Workspace &workspace);

} // namespace relaydeck
