#include "ui/automation/whenfields.h"

#include "app/command/whentext.h"
#include "app/core/duration.h"
#include "app/workspace/patterns.h"
#include "ui/automation/locationpicker.h"

#include <QAbstractButton>
#include <QBoxLayout>
#include <QLocale>

namespace relaydeck {
namespace {

constexpr int daysInAWeek = 7;

QComboBox *makeTimeChoice()
{
    QComboBox *choice = makeChoice(7.5);
    choice->setEditable(true);
    choice->setInsertPolicy(QComboBox::NoInsert);
    choice->setToolTip(WhenFields::tr("A time, as in 06:30, or the sun, as in sunset -30min."));
    choice->addItems({u"sunrise"_s, u"sunset"_s, u"sunset -30min"_s});
    for (int hour = 0; hour < 24; ++hour)
        choice->addItem(formatTimeOfDay(QTime(hour, 0)));
    return choice;
}

} // namespace

WhenFields::WhenFields(EditorRow &row, Use use)
    : m_row(row),
      m_use(use),
      m_kind(row.add(makeChoice(7.5), use == Use::Wait ? tr("%1: waits for") : u"%1"_s)),
      m_subject(row.add(new SubjectPicker, tr("%1: which"))),
      m_time(row.add(makeField(5), tr("%1: time"))),
      m_from(row.add(makeTimeChoice(), tr("%1: from"))),
      m_and(row.add(new Label(tr("to"), Tone::Muted))),
      m_to(row.add(makeTimeChoice(), tr("%1: to"))),
      m_state(row.add(makeChoice(8), tr("%1: state"))),
      m_level(row.add(makeField(3.5), tr("%1: level"))),
      m_unit(row.add(new Label({}, Tone::Muted))),
      m_untilLabel(row.add(new Label(tr("until"), Tone::Muted))),
      m_until(row.add(makeField(3.5), tr("%1: until"))),
      m_untilUnit(row.add(new Label({}, Tone::Muted))),
      m_hysteresisLabel(row.add(new Label(tr("hysteresis"), Tone::Muted))),
      m_hysteresis(row.add(makeField(4, tr("default")), tr("%1: hysteresis"))),
      m_for(row.add(new Label(tr("for"), Tone::Muted))),
      m_lasting(row.add(makeField(5, tr("0 s")), tr("%1: for how long")))
{
    makeDays();
    m_location = row.add(new LocationPicker(row.backend()), tr("%1: location"));
    m_raw = row.add(makeField(17), tr("%1: text"));
    m_hint = row.add(new Label({}, Tone::Muted, Label::Size::Small));
    m_hint->setContentsMargins(lines(0.6), 0, 0, 0);
    m_and->setBuddy(m_to);
    m_untilLabel->setBuddy(m_until);
    m_until->setToolTip(tr("Once on, it stays on up to this level."));
    m_hysteresisLabel->setBuddy(m_hysteresis);
    m_for->setBuddy(m_lasting);
    m_hysteresis->setToolTip(tr("By how much the value must come back before it counts again."));
    m_lasting->setToolTip(tr("How long it must have been so, as in 5 min."));
    offerKinds();

    connect(m_kind, &QComboBox::currentIndexChanged, this, &WhenFields::startKind);
    connect(m_state, &QComboBox::currentIndexChanged, this, &WhenFields::showControls);
    connect(m_subject, &QComboBox::currentIndexChanged, this, &WhenFields::displayLevel);
    for (const QComboBox *end : {m_from, m_to})
        connect(end, &QComboBox::editTextChanged, this, &WhenFields::showControls);
    connect(&row.backend(), &Backend::happened, this, [this](const Event &event) {
        if (const auto subject = m_value ? subjectOf(*m_value) : std::nullopt;
            subject && subject->board == event.boardId)
            showHint();
    });
    startKind();
}

void WhenFields::makeDays()
{
    m_dayButtons = new QWidget;
    m_days = new QButtonGroup(m_dayButtons);
    m_days->setExclusive(false);
    auto *line = bare<QHBoxLayout>(m_dayButtons, 0.1);
    for (int day = 1; day <= daysInAWeek; ++day) {
        auto *button = new QPushButton(QLocale().dayName(day, QLocale::ShortFormat).left(2));
        button->setAccessibleName(QLocale().dayName(day));
        button->setCheckable(true);
        button->setFixedWidth(lines(2));
        m_days->addButton(button, day);
        line->addWidget(button);
    }
    m_row.add(m_dayButtons);
}

void WhenFields::offerKinds()
{
    const auto offer = [this](Kind kind, const QString &text) {
        m_kind->addItem(text, static_cast<int>(kind));
    };
    offer(Kind::Input, tr("An input"));
    offer(Kind::Relay, tr("A relay"));
    offer(Kind::Gauge, tr("A gauge"));
    offer(Kind::Board, tr("A board"));
    if (isCondition()) {
        offer(Kind::Between, tr("A time span"));
    } else {
        offer(Kind::Time, tr("Time of day"));
        offer(Kind::Sunrise, tr("Sunrise"));
        offer(Kind::Sunset, tr("Sunset"));
        offer(Kind::Interval, tr("Every"));
    }
    offer(Kind::Text, tr("As text"));
}

WhenFields::Kind WhenFields::kind() const
{
    return static_cast<Kind>(m_kind->currentData().toInt());
}

WhenRole WhenFields::role() const
{
    if (m_use == Use::While)
        return WhenRole::While;
    return isCondition() ? WhenRole::Condition : WhenRole::Trigger;
}

void WhenFields::startKind()
{
    const bool happens = m_use == Use::Trigger;
    const auto offer = [this](const QString &word, const QString &text) {
        m_state->addItem(text, word);
    };
    const Workspace &workspace = m_row.backend().workspace();
    m_state->clear();
    switch (kind()) {
    case Kind::Input:
    case Kind::Relay:
        m_subject->fill(workspace, kind() == Kind::Input ? ChannelKind::Input : ChannelKind::Relay);
        offer(u"on"_s, happens ? tr("goes on") : tr("is on"));
        offer(u"off"_s, happens ? tr("goes off") : tr("is off"));
        if (!isCondition())
            offer(u"changes"_s, tr("changes"));
        if (!isCondition() && kind() == Kind::Input) {
            for (const auto &press : keysOf(when::Pressed::Kind()))
                offer(keyOf(press.value), wordsFor(press.value));
        }
        break;
    case Kind::Gauge:
        offer(u"above"_s, happens ? tr("rises above") : tr("is above"));
        offer(u"below"_s, happens ? tr("falls below") : tr("is below"));
        if (!isCondition())
            offer(u"lost"_s, tr("has no value"));
        m_crossing.reset();
        m_level->setModified(false);
        m_subject->fill(workspace, ChannelKind::AnalogInput);
        displayLevel();
        break;
    case Kind::Board:
        m_subject->fill(workspace, std::nullopt);
        offer(u"online"_s, happens ? tr("comes online") : tr("is online"));
        offer(u"offline"_s, happens ? tr("goes offline") : tr("is offline"));
        break;
    case Kind::Sunrise:
    case Kind::Sunset:
        offer(u"-"_s, tr("before it"));
        offer(u"+"_s, tr("after it"));
        break;
    case Kind::Text:
        m_raw->setText(m_value ? printWhen(*m_value, workspace.vocabulary()) : QString());
        break;
    default:
        break;
    }
    static const QMap<Kind, QString> firstTimes{{Kind::Time, u"06:30"_s},
                                                {Kind::Interval, u"15 min"_s}};
    m_time->setText(firstTimes.value(kind(), u"0 min"_s));
    m_from->setEditText(u"22:00"_s);
    m_to->setEditText(u"06:00"_s);
    for (QAbstractButton *day : m_days->buttons())
        day->setChecked(true);
    showControls();
}

void WhenFields::setShown(bool shown)
{
    m_isShown = shown;
    showControls();
}

void WhenFields::showControls()
{
    const QMap<Kind, QList<QWidget *>> ofKind{
        {Kind::Gauge, {m_subject, m_state, m_level, m_unit}},
        {Kind::Time, {m_time, m_dayButtons}},
        {Kind::Sunrise, {m_time, m_state, m_dayButtons, m_location}},
        {Kind::Sunset, {m_time, m_state, m_dayButtons, m_location}},
        {Kind::Interval, {m_time}},
        {Kind::Between, {m_from, m_and, m_to, m_dayButtons}},
        {Kind::Text, {m_raw}}};
    const QString state = m_state->currentData().toString();
    QList<QWidget *> shown =
        ofKind.value(state == u"lost" ? Kind::Board : kind(), {m_subject, m_state});
    const bool canLast = isCondition()
                             ? kind() == Kind::Input || kind() == Kind::Relay
                             : state != u"changes" && !fromKey<when::Pressed::Kind>(state);
    if (shown.contains(m_subject) && canLast)
        shown << m_for << m_lasting;
    if (shown.contains(m_level) && m_use == Use::Trigger)
        shown << m_hysteresisLabel << m_hysteresis;
    if (shown.contains(m_level) && m_use == Use::While)
        shown << m_untilLabel << m_until << m_untilUnit;
    if (kind() == Kind::Between
        && (m_from->currentText() + m_to->currentText()).contains(u"sun", Qt::CaseInsensitive))
        shown << m_location;
    if (m_use != Use::Wait)
        shown << m_hint;
    shown << m_kind;
    EditorRow::showOnly(m_isShown ? shown : QList<QWidget *>(), {m_kind,
                                                                 m_subject,
                                                                 m_time,
                                                                 m_from,
                                                                 m_and,
                                                                 m_to,
                                                                 m_state,
                                                                 m_level,
                                                                 m_unit,
                                                                 m_untilLabel,
                                                                 m_until,
                                                                 m_untilUnit,
                                                                 m_hysteresisLabel,
                                                                 m_hysteresis,
                                                                 m_for,
                                                                 m_lasting,
                                                                 m_dayButtons,
                                                                 m_location,
                                                                 m_raw,
                                                                 m_hint});
}

Scale WhenFields::scale() const
{
    const std::optional<int> index = singleIndexOf(m_subject->chosen());
    const Subject gauge{m_subject->chosen().value(0).board,
                        ChannelId{ChannelKind::AnalogInput, index.value_or(0)}};
    const Catalog &catalog = m_row.backend().workspace().catalog();
    return gauge.isIn(catalog) ? gauge.channelIn(catalog).scale : Scale();
}

void WhenFields::displayLevel()
{
    if (kind() != Kind::Gauge)
        return;
    const Range terminal = scale().terminal;
    const GaugeLevel gauge =
        GaugeLevel::of(m_crossing.value_or(when::Crosses{.threshold = terminal.at(0.5),
                                                         .hysteresis = terminal.noise()}),
                       scale());
    for (Label *unit : {m_unit, m_untilUnit})
        unit->setText(m_subject->chosen().isEmpty() ? QString() : gauge.unit);
    if (m_level->isModified())
        return;
    m_level->setText(gauge.level);
    m_until->setText(gauge.until);
    m_hysteresis->setText(gauge.hysteresis);
}

void WhenFields::display(const QString &text)
{
    const Result<When> real = parseWhen(text, m_row.backend().workspace().vocabulary(), role());
    const Result<When> when = real ? real : parseWhen(text, blankVocabulary(), role());
    if (when) {
        displayValue(*when);
        // A pattern's levels stay as they are, whichever gauge is then chosen.
        m_level->setModified(!real);
        return;
    }
    m_kind->setCurrentIndex(m_kind->findData(static_cast<int>(Kind::Text)));
    m_raw->setText(text);
}

void WhenFields::displayValue(const When &when)
{
    const auto start = [&](Kind kind, const QString &state = {}) {
        m_kind->setCurrentIndex(m_kind->findData(static_cast<int>(kind)));
        if (const std::optional<Subject> subject = subjectOf(when))
            m_subject->choose(*subject);
        m_state->setCurrentIndex(m_state->findData(state));
    };
    std::visit(
        Overloaded{
            [&](const when::Changes &change) {
                const QString state = change.to == true ? u"on"_s : u"off"_s;
                start(change.channel.kind == ChannelKind::Input ? Kind::Input : Kind::Relay,
                      change.to ? state : u"changes"_s);
            },
            [&](const when::Crosses &crossing) {
                start(Kind::Gauge);
                m_crossing = crossing;
                displayLevel();
                m_state->setCurrentIndex(GaugeLevel::of(crossing, scale()).isAbove ? 0 : 1);
            },
            [&](const when::Lost &) { start(Kind::Gauge, u"lost"_s); },
            [&](const when::Pressed &press) { start(Kind::Input, keyOf(press.kind)); },
            [&](const when::Link &link) {
                start(Kind::Board, link.online ? u"online"_s : u"offline"_s);
            },
            [&](const Schedule &schedule) {
                const Kind bySun = schedule.sun == SunEvent::Sunrise ? Kind::Sunrise : Kind::Sunset;
                start(schedule.sun ? bySun : Kind::Time, schedule.offset > 0ms ? u"+"_s : u"-"_s);
                if (!schedule.sun || schedule.offset != 0ms)
                    m_time->setText(schedule.sun ? formatDuration(std::chrono::abs(schedule.offset))
                                                 : formatTimeOfDay(schedule.time));
                displayDays(schedule.days);
            },
            [&](const Interval &interval) {
                start(Kind::Interval);
                m_time->setText(formatDuration(interval.period));
            },
            [&](const when::Between &between) {
                start(Kind::Between);
                Schedule from = between.from;
                displayDays(std::exchange(from.days, between.to.days));
                m_from->setEditText(from.toText());
                m_to->setEditText(between.to.toText());
            }},
        when);
    m_lasting->setText(lastingOf(when) > 0ms ? formatDuration(lastingOf(when)) : QString());
}

void WhenFields::displayDays(Schedule::Days days)
{
    for (int day = 1; day <= daysInAWeek; ++day)
        m_days->button(day)->setChecked(days.test(static_cast<std::size_t>(day - 1)));
}

QString WhenFields::daysText() const
{
    QStringList days;
    for (int day = 1; day <= daysInAWeek; ++day) {
        if (m_days->button(day)->isChecked())
            days.append(QLocale::c().dayName(day, QLocale::ShortFormat).toLower());
    }
    // No days at all would read as every day.
    return days.isEmpty() ? u"<days>"_s : days.join(u',');
}

QString WhenFields::scheduleText() const
{
    const QString sun = kind() == Kind::Sunrise ? u"sunrise "_s : u"sunset "_s;
    const QString offset = m_time->text().trimmed().isEmpty()
                               ? QString()
                               : m_state->currentData().toString() + m_time->text();
    const QString time = kind() == Kind::Time ? m_time->text() : sun + offset;
    return u"at %1 %2"_s.arg(time, daysText());
}

QString WhenFields::typedText() const
{
    const QString state = m_state->currentData().toString();
    const auto textOf = [](const QLineEdit *field) {
        return field->isHidden() ? QString() : field->text().trimmed();
    };
    const QString lasting =
        textOf(m_lasting).isEmpty() ? QString() : u" for "_s + m_lasting->text();
    switch (kind()) {
    case Kind::Input:
    case Kind::Relay:
        return u"%1 %2 %3"_s.arg(kind() == Kind::Input ? u"input"_s : u"relay"_s, m_subject->word(),
                                 state)
               + lasting;
    case Kind::Gauge:
        if (state == u"lost")
            return u"analog %1 lost"_s.arg(m_subject->word()) + lasting;
        return u"analog %1 %2"_s.arg(m_subject->word(),
                                     GaugeLevel{state == u"above", m_level->text().trimmed(),
                                                textOf(m_hysteresis), m_unit->text(),
                                                textOf(m_until)}
                                         .writable(scale())
                                         .toText())
               + lasting;
    case Kind::Board:
        return state + u' ' + m_subject->word() + lasting;
    case Kind::Interval:
        return u"every "_s + m_time->text();
    case Kind::Between:
        return u"between %1 and %2 %3"_s.arg(m_from->currentText(), m_to->currentText(),
                                             daysText());
    case Kind::Text:
        return m_raw->text();
    default:
        return scheduleText();
    }
}

QString WhenFields::compose() const
{
    const Vocabulary vocabulary = m_row.backend().workspace().vocabulary();
    const Result<When> when = parseWhen(typedText(), vocabulary, role());
    return when && kind() != Kind::Text ? printWhen(*when, vocabulary) : typedText();
}

Outcome WhenFields::check(const QString &text)
{
    const Workspace &workspace = m_row.backend().workspace();
    const Result<When> when = parseWhen(text, workspace.vocabulary(), role());
    m_value = when ? std::optional(*when) : std::nullopt;
    showHint();
    if (!m_dayButtons->isHidden()
        && std::ranges::none_of(m_days->buttons(), &QAbstractButton::isChecked))
        return Error::badInput(tr("Choose at least one day."));
    if (!m_level->isHidden() && m_level->text().trimmed().isEmpty())
        return Error::badInput(tr("Give the level."));
    if (when && !m_location->isHidden()
        && !checkLocationFor(*when, workspace.automation().location))
        return Error::badInput(tr("For the sun's times, choose the nearest city."));
    return when ? checkLocationFor(*when, workspace.automation().location) : when.error();
}

void WhenFields::showHint()
{
    const Backend &backend = m_row.backend();
    const Clock &clock = backend.clock();
    const std::optional<Subject> subject = m_value ? subjectOf(*m_value) : std::nullopt;
    const Board *board = subject ? backend.findBoard(subject->board) : nullptr;
    const Site site{backend.timeZone(), backend.workspace().automation().location};
    if (const auto *between = m_value ? std::get_if<when::Between>(&*m_value) : nullptr) {
        const auto [from, to] = between->spanAround(clock.wallTime(), site);
        return m_hint->setText(
            from.isValid()
                ? tr("%1 to %2").arg(nearTimeInWords(from, backend), nearTimeInWords(to, backend))
                : QString());
    }
    if (!board) {
        const QDateTime next = m_value ? nextFiring(*m_value, clock.wallTime(), site) : QDateTime();
        return m_hint->setText(next.isValid() && kind() != Kind::Interval
                                   ? tr("next %1").arg(nearTimeInWords(next, backend))
                                   : QString());
    }
    if (!subject->channel || !board->state().channelIds().contains(*subject->channel))
        return m_hint->setText(tr("%1 now").arg(wordsFor(board->state().link())));
    const Channel &channel = board->state().channel(*subject->channel);
    if (!channel.isKnown())
        m_hint->setText(tr("not known now"));
    else if (isMeasured(subject->channel->kind))
        m_hint->setText(tr("%1 now").arg(channel.scale().format(channel.value)));
    else
        m_hint->setText(channel.isOn() ? tr("on now") : tr("off now"));
}

} // namespace relaydeck
