#include "ui/dialogs/gaugedialog.h"

#include "app/core/duration.h"
#include "ui/dialogs/formdialog.h"
#include "ui/widgets/label.h"

#include <QFormLayout>
#include <QLineEdit>

namespace relaydeck {

void editGauge(QWidget *parent, const BoardAccess &board, ChannelId id)
{
    const Channel &input = board.state().channel(id);
    auto *dialog = new FormDialog(parent, Text::tr("Gauge of %1").arg(input.name), Text::tr("Set"));
    const auto addField = [dialog](const QString &label, std::optional<double> value) {
        auto *field = new QLineEdit(value ? QString::number(*value) : QString());
        dialog->addField(label, field);
        return field;
    };
    const Range terminal = input.range;
    const Range scale = input.scale().shown;
    const auto standsFor = [&terminal](double end) {
        return Text::tr("%1 %2 stands for")
            .arg(QString::number(end), withoutMnemonic(terminal.unit))
            .simplified();
    };
    const QLineEdit *low = addField(standsFor(terminal.low), scale.low);
    const QLineEdit *high = addField(standsFor(terminal.high), scale.high);
    QLineEdit *unit = addField(Text::tr("&Unit"), {});
    unit->setText(scale.unit);
    unit->setMaxLength(Range::longestUnit);

    dialog->form().addRow(
        Label::paragraph(Text::tr("Limits, in that unit. Crossing one is an event, and an alarm "
                                  "also tells you. Neither switches anything.")));
    QList<std::pair<QLineEdit *, std::optional<double> Bands::*>> limits;
    for (const auto &[label, member] : {std::pair(Text::tr("Alarm above"), &Bands::alarmAbove),
                                        std::pair(Text::tr("Warning above"), &Bands::warningAbove),
                                        std::pair(Text::tr("Warning below"), &Bands::warningBelow),
                                        std::pair(Text::tr("Alarm below"), &Bands::alarmBelow)})
        limits.emplace_back(addField(label, input.preferences.bands.*member), member)
            .first->setPlaceholderText(Text::tr("No limit"));

    dialog->setAction([=]() -> Reply {
        const std::optional<double> from = parseSignedDecimal(low->text());
        const std::optional<double> to = parseSignedDecimal(high->text());
        if (!from || !to || *from == *to)
            return Reply::ready(
                Error::badInput(Text::tr("Give two different numbers, such as 0 and 100.")));
        ChannelPreferences preferences = board.state().channel(id).preferences;
        const Range shown{*from, *to, unit->text().simplified()};
        preferences.scale = shown == Range{terminal.low, terminal.high, terminal.unit}
                                ? std::nullopt
                                : std::optional(shown);
        for (const auto &[field, member] : limits) {
            QString text = field->text().trimmed();
            if (text.endsWith(shown.unit, Qt::CaseInsensitive))
                text = text.chopped(shown.unit.size()).trimmed();
            preferences.bands.*member = parseSignedDecimal(text);
            if (!(preferences.bands.*member) && !text.isEmpty())
                return Reply::ready(Error::badInput(Text::tr("\"%1\" is not a number.").arg(text))
                                        .at(field->accessibleName()));
        }
        const Outcome rising = preferences.bands.check();
        return rising ? board.setPreferences(id, preferences) : Reply::ready(rising);
    });
    dialog->open();
}

} // namespace relaydeck
