#include "ui/dialogs/gaugedialog.h"

#include "app/core/duration.h"
#include "ui/dialogs/formdialog.h"
#include "ui/widgets/label.h"

#include <QFormLayout>
#include <QLineEdit>

namespace relaydeck {
namespace {

constexpr std::size_t firstValidLimit = 4;

auto limitsOf(ChannelPreferences &preferences)
{
    Bands &bands = preferences.bands;
    return std::array{&bands.alarmAbove, &bands.warningAbove,  &bands.warningBelow,
                      &bands.alarmBelow, &preferences.validTo, &preferences.validFrom};
}

Result<std::optional<double>> limitIn(const QLineEdit &field, const QString &unit)
{
    QString text = field.text().trimmed();
    if (text.endsWith(unit, Qt::CaseInsensitive))
        text = text.chopped(unit.size()).trimmed();
    const std::optional<double> limit = parseSignedDecimal(text);
    if (!limit && !text.isEmpty())
        return Error::badInput(Text::tr("\"%1\" is not a number.").arg(text))
            .at(field.accessibleName());
    return limit;
}

} // namespace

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
    ChannelPreferences shown = input.preferences;
    QList<QLineEdit *> fields;
    for (const QString &label :
         {Text::tr("Alarm above"), Text::tr("Warning above"), Text::tr("Warning below"),
          Text::tr("Alarm below"), Text::tr("Valid up to"), Text::tr("Valid from")}) {
        const auto place = static_cast<std::size_t>(fields.size());
        if (place == firstValidLimit)
            dialog->form().addRow(Label::paragraph(
                Text::tr("A reading beyond the valid range means a broken sensor. The gauge then "
                         "has no value, and rules do not act on it.")));
        fields.emplace_back(addField(label, *limitsOf(shown).at(place)))
            ->setPlaceholderText(Text::tr("No limit"));
    }

    dialog->setAction([=]() mutable -> Reply {
        const std::optional<double> from = parseSignedDecimal(low->text());
        const std::optional<double> to = parseSignedDecimal(high->text());
        if (!from || !to || *from == *to)
            return Reply::ready(
                Error::badInput(Text::tr("Give two different numbers, such as 0 and 100.")));
        ChannelPreferences preferences = board.state().channel(id).preferences;
        const Range entered{*from, *to, unit->text().simplified()};
        takeIfChanged(preferences.scale, shown.scale,
                      entered == Range{terminal.low, terminal.high, terminal.unit}
                          ? std::nullopt
                          : std::optional(entered));
        for (std::size_t place = 0; const QLineEdit *field : std::as_const(fields)) {
            const Result<std::optional<double>> limit = limitIn(*field, entered.unit);
            if (!limit)
                return Reply::ready(limit.error());
            takeIfChanged(*limitsOf(preferences).at(place), *limitsOf(shown).at(place), *limit);
            ++place;
        }
        const Outcome rising = preferences.bands.check();
        return rising ? board.setPreferences(id, preferences) : Reply::ready(rising);
    });
    dialog->open();
}

} // namespace relaydeck
