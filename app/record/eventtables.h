#pragma once

// Events and relay use as tables, for the command line and for exports.

#include "app/device/catalog.h"
#include "app/record/historystore.h"

namespace relaydeck {

QString csvHeader();
/// Text that a spreadsheet would take for a formula gets an apostrophe in front.
QString csvLine(const Event &event);

/// With a row of headings.
QList<QStringList> relayUseTable(const QList<RelayUse> &use);

/// The use of one relay on one local day.
struct RelayDay {
    QDate date{};
    RelayUse use{};
    int starts = 0;
};

/// From series whose pieces are days, in the order of the dates. A day on which nothing is known of
/// a relay is left out. The relays get their present names.
QList<RelayDay> relayDaysOf(const QList<Series> &series, const QTimeZone &zone,
                            const Catalog &catalog);
/// With a row of headings, and only the days of any use.
QList<QStringList> relayDaysTable(const QList<RelayDay> &days);
QString relayDaysCsv(const QList<RelayDay> &days);

/// A row for each time at which any piece begins, and a column for each series, empty in a gap. A
/// series with summed-up pieces has three: mean, lowest and highest, only in the row of their
/// start.
QString seriesCsv(const QList<Series> &series, const QStringList &headings, const QTimeZone &zone);

} // namespace relaydeck
