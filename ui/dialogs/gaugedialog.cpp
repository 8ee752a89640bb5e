#include "ui/dialogs/gaugedialog.h"

#include "app/core/duration.h"
#include "ui/dialogs/formdialog.h"
#include "ui/widgets/label.h"

#include <QFormLayout>
#include <QGridLayout>
#include <QLineEdit>

namespace relaydeck {
namespace {

/// A number of the dialog that may be left empty.
struct GaugeField {
    QString label;
    std::function<std::optional<double> &(ChannelPreferences &)> member;
    QLineEdit *edit = nullptr;
};

Result<std::optional<double>> numberIn(const QLineEdit &field, const QString &unit)
{
    QString text = field.text().trimmed();
    if (text.endsWith(unit, Qt::CaseInsensitive))
        text = text.chopped(unit.size()).trimmed();
    const std::optional<double> number = parseSignedDecimal(text);
    if (!number && !text.isEmpty())
        return Error::badInput(Text::tr("\"%1\" is not a number.").arg(text))
            .at(field.accessibleName());
    return number;
}

class GaugeForm final : public QObject
{
public:
    GaugeForm(FormDialog &dialog, const BoardAccess &board, ChannelId id)
        : QObject(&dialog), m_board(board), m_id(id), m_shown(gauge().preferences)
    {
        const auto band = [](std::optional<double> Bands::*limit) {
            return [limit](ChannelPreferences &all) -> auto & { return all.bands.*limit; };
        };
        const Range terminal = gauge().range;
        const Range scale = m_shown.scale.value_or(terminal);
        const auto reading = [&terminal](double end) {
            return Text::tr("Shown for %1 %2")
                .arg(QString::number(end), withoutMnemonic(terminal.unit))
                .simplified();
        };
        dialog.form().addRow(m_preview);
        addHeading(Text::tr("The reading"));
        m_offset =
            addField(Text::tr("&Offset"),
                     m_shown.offset == 0 ? std::nullopt : std::optional(m_shown.offset), u"0"_s);
        m_unit = addField(Text::tr("&Unit"), {}, {});
        m_unit->setText(scale.unit);
        m_unit->setMaxLength(Range::longestUnit);
        m_low = addField(reading(terminal.low), scale.low, {});
        m_high = addField(reading(terminal.high), scale.high, {});
        addHeading(Text::tr("The dial, which changes no reading"));
        addNumber({Text::tr("Dial from"), &ChannelPreferences::dialFrom}, Text::tr("Whole range"));
        addNumber({Text::tr("Dial to"), &ChannelPreferences::dialTo}, Text::tr("Whole range"));
        addHeading(Text::tr("Limits, which switch nothing"));
        addNumber({Text::tr("Alarm below"), band(&Bands::alarmBelow)});
        addNumber({Text::tr("Alarm above"), band(&Bands::alarmAbove)});
        addNumber({Text::tr("Warning below"), band(&Bands::warningBelow)});
        addNumber({Text::tr("Warning above"), band(&Bands::warningAbove)});
        addHeading(Text::tr("Beyond this range the sensor counts as broken"));
        addNumber({Text::tr("Valid from"), &ChannelPreferences::validFrom});
        addNumber({Text::tr("Valid up to"), &ChannelPreferences::validTo});
        dialog.form().addRow(m_grid);

        dialog.setAction([this] {
            const Result<ChannelPreferences> chosen = entered();
            return chosen ? m_board.setPreferences(m_id, *chosen) : Reply::ready(chosen.error());
        });
        board.follow(id, this, [this] { showPreview(); });
    }

private:
    const Channel &gauge() const { return m_board.state().channel(m_id); }

    void addHeading(const QString &text)
    {
        m_grid->addWidget(new Label(text, Tone::Plain, Label::Size::Strong), m_cell / 4, 0, 1, 4);
        m_cell += 4;
    }

    QLineEdit *addField(const QString &label, std::optional<double> value,
                        const QString &placeholder)
    {
        auto *field = new QLineEdit(value ? numberText(*value) : QString());
        auto *name = new QLabel(label);
        name->setTextFormat(Qt::PlainText);
        name->setBuddy(field);
        field->setAccessibleName(QString(label).remove(u'&'));
        field->setPlaceholderText(placeholder);
        for (QWidget *part : QList<QWidget *>{name, field}) {
            m_grid->addWidget(part, m_cell / 4, m_cell % 4);
            ++m_cell;
        }
        connect(field, &QLineEdit::textEdited, this, [this] { showPreview(); });
        return field;
    }

    void addNumber(GaugeField field, const QString &placeholder = Text::tr("No limit"))
    {
        field.edit = addField(field.label, field.member(m_shown), placeholder);
        m_numbers.append(field);
    }

    Result<ChannelPreferences> entered()
    {
        const std::optional<double> from = parseSignedDecimal(m_low->text());
        const std::optional<double> to = parseSignedDecimal(m_high->text());
        if (!from || !to || *from == *to)
            return Error::badInput(Text::tr("Give two different numbers, such as 0 and 100."));
        ChannelPreferences chosen = gauge().preferences;
        const Range &terminal = gauge().range;
        const Range scale{*from, *to, m_unit->text().simplified()};
        takeIfChanged(chosen.scale, m_shown.scale,
                      scale == Range{terminal.low, terminal.high, terminal.unit}
                          ? std::nullopt
                          : std::optional(scale));
        const Result<std::optional<double>> offset = numberIn(*m_offset, scale.unit);
        if (!offset)
            return offset.error();
        takeIfChanged(chosen.offset, m_shown.offset, offset->value_or(0));
        for (const GaugeField &field : std::as_const(m_numbers)) {
            const Result<std::optional<double>> number = numberIn(*field.edit, scale.unit);
            if (!number)
                return number.error();
            takeIfChanged(field.member(chosen), field.member(m_shown), *number);
        }
        const Outcome rising = chosen.bands.check();
        return rising ? Result(chosen) : rising.error();
    }

    void showPreview()
    {
        const Result<ChannelPreferences> chosen = entered();
        const QString now = gauge().scale().format(gauge().value);
        const QString then = chosen ? chosen->scaleOn(gauge().range).format(gauge().value) : now;
        if (!gauge().isKnown())
            m_preview->setText(Text::tr("It has no value now."));
        else
            m_preview->setText(then == now
                                   ? Text::tr("It shows %1 now.").arg(now)
                                   : Text::tr("It shows %1 now, and will show %2.").arg(now, then));
    }

    BoardAccess m_board;
    ChannelId m_id;
    /// As they were when the dialog opened.
    ChannelPreferences m_shown;
    Label *m_preview = new Label({}, Tone::Accent, Label::Size::Strong);
    QGridLayout *m_grid = new QGridLayout;
    int m_cell = 0;
    QLineEdit *m_offset = nullptr;
    QLineEdit *m_unit = nullptr;
    QLineEdit *m_low = nullptr;
    QLineEdit *m_high = nullptr;
    QList<GaugeField> m_numbers;
};

} // namespace

void editGauge(QWidget *parent, const BoardAccess &board, ChannelId id)
{
    auto *dialog = new FormDialog(
        parent, Text::tr("Gauge of %1").arg(board.state().channel(id).name), Text::tr("Set"));
    new GaugeForm(*dialog, board, id);
    dialog->open();
}

} // namespace relaydeck
