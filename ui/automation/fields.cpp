#include "ui/automation/fields.h"

#include "app/command/sentence.h"
#include "app/workspace/patterns.h"
#include "ui/widgets/label.h"

#include <QAbstractItemView>
#include <QLocale>

namespace relaydeck {

SubjectPicker::SubjectPicker()
{
    setFixedWidth(lines(13));
    setSizeAdjustPolicy(AdjustToMinimumContentsLengthWithIcon);
    setMaxVisibleItems(20);
    connect(this, &QComboBox::activated, this, [this] { m_hasOwnChoice = true; });
    connect(this, &QComboBox::currentTextChanged, this,
            [this](const QString &text) { setToolTip(plainToolTip(text)); });
}

void SubjectPicker::fill(const Workspace &workspace, std::optional<ChannelKind> kind)
{
    m_workspace = workspace;
    m_kind = kind;
    m_hasOwnChoice = false;
    m_entries.clear();
    QStringList texts;
    const QList<Catalog::BoardNames> &boards = workspace.catalog().boards();
    for (const Catalog::BoardNames &board : boards) {
        for (int index = 0; index < (kind ? board.count(*kind) : 1); ++index) {
            m_entries.append({{board.id, kind ? RelayMask::only(index) : RelayMask()}});
            const QString name = kind ? board.channels[*kind].at(index).name : board.name;
            // The channel comes first, so that typing its name finds it.
            texts.append(kind && boards.size() > 1 ? tr("%1 · %2").arg(name, board.name) : name);
        }
    }
    clear();
    setPlaceholderText(texts.isEmpty() ? tr("No board has one") : tr("Choose…"));
    addItems(texts);
    setCurrentIndex(texts.size() == 1 ? 0 : -1);
    view()->setMinimumWidth(std::min(view()->sizeHintForColumn(0) + lines(2), lines(30)));
}

void SubjectPicker::choose(const ChannelList &channels)
{
    if (m_kind && !m_entries.contains(channels)
        && knowsAllOf(channels, *m_kind, m_workspace.catalog())) {
        m_entries.append(channels);
        addItem(channelsInWords(channels, *m_kind, m_workspace.catalog()));
    }
    setCurrentIndex(static_cast<int>(m_entries.indexOf(channels)));
}

void SubjectPicker::choose(const Subject &subject)
{
    choose(ChannelList{
        {subject.board, subject.channel ? RelayMask::only(subject.channel->index) : RelayMask()}});
}

void SubjectPicker::follow(const SubjectPicker &other)
{
    if (!m_hasOwnChoice)
        choose(other.chosen());
}

QString SubjectPicker::word() const
{
    if (chosen().isEmpty())
        return blankFor(m_kind);
    return m_kind
               ? printChannels(chosen(), *m_kind, m_workspace.vocabulary(), Spelling::QuotedNames)
               : inQuotes(currentText());
}

Outcome SubjectPicker::check() const
{
    if (!chosen().isEmpty())
        return Done();
    {
        const QMap<ChannelKind, QString> advice{
            {ChannelKind::Relay, tr("Choose a relay.")},
            {ChannelKind::Input, tr("Choose an input.")},
            {ChannelKind::AnalogInput, tr("Choose a gauge.")},
            {ChannelKind::AnalogOutput, tr("Choose an analog output.")}};
        return Error::badInput(m_kind ? advice[*m_kind] : tr("Choose a board."));
    }
}

QComboBox *makeChoice(double width)
{
    auto *choice = new QComboBox;
    choice->setFixedWidth(lines(width));
    choice->setMaxVisibleItems(20);
    return choice;
}

QLineEdit *makeField(double width, const QString &placeholder)
{
    auto *field = new QLineEdit;
    field->setFixedWidth(lines(width));
    field->setPlaceholderText(placeholder);
    return field;
}

QPushButton *makeLink(const QString &text)
{
    auto *link = new QPushButton(text);
    link->setFlat(true);
    link->setAutoDefault(false);
    link->setCursor(Qt::PointingHandCursor);
    link->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Fixed);
    return link;
}

QString nearTimeInWords(const QDateTime &time, const Backend &backend, QStringView format)
{
    const QTimeZone zone = backend.timeZone();
    const QDateTime local = time.toTimeZone(zone);
    const qint64 days = backend.clock().wallTime().toTimeZone(zone).date().daysTo(local.date());
    const QMap<qint64, QString> nearDays{
        {-1, Text::tr("yesterday")}, {0, Text::tr("today")}, {1, Text::tr("tomorrow")}};
    const QString day = nearDays.value(
        days, QLocale().toString(local.date(), days > 0 && days < 7 ? u"ddd" : u"d MMM"));
    return day + u' ' + (format.isEmpty() ? formatTimeOfDay(local.time()) : local.toString(format));
}

} // namespace relaydeck
