#include "ui/panel/relaytile.h"

#include "app/core/duration.h"
#include "ui/dialogs/questions.h"
#include "ui/dialogs/safetydialog.h"
#include "ui/panel/channelfooter.h"
#include "ui/panel/inputled.h"
#include "ui/panel/morebutton.h"
#include "ui/panel/namelabel.h"
#include "ui/panel/relayswitch.h"

#include <QBoxLayout>
#include <QContextMenuEvent>
#include <QMenu>
#include <QPushButton>
#include <QShortcut>

namespace relaydeck {
namespace {

constexpr Millis defaultPulse = 1s;
constexpr Millis defaultDelay = 10s;
constexpr double rowSpacing = 0.25;

std::pair<QString, Tone> stateWords(const Channel &relay)
{
    if (relay.pending)
        return {*relay.pending != 0 ? RelayTile::tr("on…") : RelayTile::tr("off…"), Tone::Accent};
    if (relay.certainty == Certainty::Unknown)
        return {RelayTile::tr("unknown"), Tone::Muted};
    if (relay.isKnown() && relay.preferences.normallyClosed)
        return relay.isOn() ? std::pair(RelayTile::tr("load off"), Tone::Muted)
                            : std::pair(RelayTile::tr("load on"), Tone::On);
    if (!relay.isKnown())
        return {relay.isOn() ? RelayTile::tr("was on") : RelayTile::tr("was off"), Tone::Muted};
    return relay.isOn() ? std::pair(RelayTile::tr("ON"), Tone::On)
                        : std::pair(RelayTile::tr("OFF"), Tone::Muted);
}

} // namespace

RelayTile::RelayTile(const BoardAccess &board, int index)
    : m_board(board),
      m_index(index),
      m_name(new NameLabel(board, ChannelId::relay(index))),
      m_switch(new RelaySwitch),
      m_state(new Label({}, Tone::Muted, Label::Size::Strong)),
      m_pulse(new QPushButton),
      m_more(new MoreButton(tr("More for relay %1").arg(number()),
                            [this](QMenu &menu) { fillMenu(menu); }))
{
    auto *top = bare<QHBoxLayout>(nullptr, 0.35);
    top->addWidget(new Label(number(), Tone::Muted, Label::Size::Strong));
    top->addWidget(m_name, 1);
    if (const std::optional<int> button = relay().button) {
        auto *caption = new Label({}, Tone::Muted, Label::Size::Small);
        caption->setToolTip(tr("The mode of this relay's button"));
        board.follow(ChannelId::input(*button), caption, [this, caption, button] {
            caption->setText(m_board.state().channel(ChannelId::input(*button)).caption);
        });
        top->addWidget(caption);
        top->addWidget(new InputLed(board, *button));
    }

    m_pulse->setFont(Label::fontFor(Label::Size::Small));
    m_pulse->setAccessibleName(tr("Pulse relay %1").arg(number()));
    auto *middle = bare<QHBoxLayout>(nullptr, rowSpacing);
    middle->addWidget(m_switch);
    middle->addWidget(m_state, 1);
    middle->addWidget(m_pulse);

    auto *bottom = bare<QHBoxLayout>(nullptr, 0.25);
    bottom->addWidget(new ChannelFooter(board, ChannelId::relay(index)), 1);
    bottom->addWidget(m_more);

    auto *column = bare<QVBoxLayout>(this, 0.15);
    for (QLayout *row : {top, middle, bottom})
        column->addLayout(row);

    connect(m_switch, &RelaySwitch::operated, this, &RelayTile::operate);
    connect(m_pulse, &QPushButton::clicked, this,
            [this] { give(command::Pulse{thisRelay(), pulseLength()}); });
    connect(&board.state(), &BoardState::conditionChanged, this, &RelayTile::refresh);
    new QShortcut(Qt::Key_F2, this, m_name, &NameLabel::edit, Qt::WidgetWithChildrenShortcut);
    setFocusProxy(m_switch);
    board.follow(ChannelId::relay(index), this, [this] { refresh(); });
}

std::optional<Millis> RelayTile::pulseLength() const
{
    if (relay().preferences.pulse || m_board.traits().storesPulseLength)
        return relay().preferences.pulse;
    return defaultPulse;
}

void RelayTile::refresh()
{
    const auto [words, tone] = stateWords(relay());
    m_state->display(words, tone);
    setTone(relay().isKnown() && relay().isOn() ? Tone::On : Tone::Plain);
    m_switch->display(relay());
    m_switch->setEnabled(m_board.state().readOnly().isEmpty() && !relay().preferences.locked);
    m_pulse->setEnabled(m_switch->isEnabled());
    m_switch->setAccessibleName(number() + u' ' + relay().name);
    m_switch->setAccessibleDescription(u"%1, %2"_s.arg(words, keyOf(relay().certainty)));

    labelPulseButton();
}

// The state's words must never be cut, so the button says as much as the room left allows.
void RelayTile::labelPulseButton()
{
    const std::optional<Millis> length = pulseLength() ? pulseLength() : relay().storedPulse;
    const QString whole = length ? tr("Pulse %1").arg(formatDuration(*length)) : tr("Pulse");
    const QString brief = length >= 1min ? tr("Pulse %1").arg(formatCountdown(*length)) : whole;
    const int padding = lines(1.3 + 2 * rowSpacing);
    const int room =
        contentsRect().width() - m_switch->width() - m_state->sizeHint().width() - padding;
    const auto fits = [this, room](const QString &text) {
        return m_pulse->fontMetrics().horizontalAdvance(text) <= room;
    };
    m_pulse->setText(fits(whole) ? whole : fits(brief) ? brief : tr("Pulse"));
    m_pulse->setToolTip(tr("%1. The tile's menu sets the duration.").arg(whole));
    m_pulse->setAccessibleDescription(whole);
}

void RelayTile::operate()
{
    // With no state there is no opposite, so the user says which.
    if (relay().certainty == Certainty::Unknown && !relay().pending)
        return m_more->popUp(m_switch->mapToGlobal(m_switch->rect().bottomLeft()));
    give(command::Switch{thisRelay(), m_requested ? !m_requested->second
                                                  : relay().pending.value_or(relay().value) == 0});
}

void RelayTile::give(const Command &command)
{
    const auto go = [this, command] {
        const Ticket<Done> given = m_board.backend().execute(command);
        if (const auto *asked = std::get_if<command::Switch>(&command); asked && !asked->after)
            m_requested.emplace(given.request, asked->on);
        given.then(this, [this, request = given.request](const Outcome &) {
            if (m_requested && m_requested->first == request)
                m_requested.reset();
        });
    };
    if (relay().preferences.askFirst)
        confirm(this, tr("Switch %1?").arg(relay().name), tr("Switch"), go);
    else
        go();
}

void RelayTile::contextMenuEvent(QContextMenuEvent *event)
{
    m_more->popUp(event->globalPos());
}

void RelayTile::fillMenu(QMenu &menu)
{
    const auto add = [this, &menu](const QString &label, const Command &command) {
        menu.addAction(label, this, [this, command] { give(command); });
    };
    if (m_board.state().readOnly().isEmpty()) {
        add(tr("Switch &on"), command::Switch{thisRelay(), true});
        add(tr("Switch o&ff"), command::Switch{thisRelay(), false});
        add(tr("Only &this one on"), command::Set{thisRelay()});
        menu.addSeparator();
        if (m_board.traits().offersHold)
            add(tr("&Hold on while Relaydeck runs"), command::Hold{thisRelay()});
        addTimingActions(menu);
        menu.addSeparator();
        menu.addAction(tr("Safet&y…"), this, [this] { editRelaySafety(this, m_board, m_index); });
    }
    menu.addAction(tr("&Rename\tF2"), m_name, &NameLabel::edit);
}

void RelayTile::addTimingActions(QMenu &menu)
{
    const auto setPulse = [this](std::optional<Millis> length) {
        ChannelPreferences preferences = relay().preferences;
        preferences.pulse = length;
        m_board.setPreferences(ChannelId::relay(m_index), preferences);
    };
    menu.addAction(tr("&Pulse duration…"), this, [this, setPulse] {
        askDuration(this, tr("The pulse button switches %1 on for:").arg(relay().name), tr("Set"),
                    pulseLength().value_or(relay().storedPulse.value_or(defaultPulse)), setPulse);
    });
    if (m_board.traits().storesPulseLength && relay().preferences.pulse)
        menu.addAction(tr("Pulse for the &stored delay again"), this,
                       [setPulse] { setPulse(std::nullopt); });
    for (const bool on : {true, false}) {
        menu.addAction(on ? tr("Switch on &after…") : tr("Switch off aft&er…"), this, [this, on] {
            askDuration(
                this,
                (on ? tr("Switch %1 on after:") : tr("Switch %1 off after:")).arg(relay().name),
                tr("Start"), defaultDelay,
                [this, on](Millis delay) { give(command::Switch{thisRelay(), on, delay}); });
        });
    }
}

} // namespace relaydeck
