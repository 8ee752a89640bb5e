#include "ui/panel/relaytile.h"

#include "app/core/duration.h"
#include "ui/automation/buttondialog.h"
#include "ui/dialogs/questions.h"
#include "ui/dialogs/safetydialog.h"
#include "ui/panel/channelfooter.h"
#include "ui/panel/controlline.h"
#include "ui/panel/inputled.h"
#include "ui/panel/levelspane.h"
#include "ui/panel/namelabel.h"
#include "ui/panel/reasonline.h"
#include "ui/panel/relaycommands.h"
#include "ui/panel/relayswitch.h"
#include "ui/settings/channelsettings.h"
#include "ui/widgets/flatstyle.h"
#include "ui/widgets/icons.h"
#include "ui/widgets/keycap.h"

#include <QApplication>
#include <QBoxLayout>
#include <QMenu>
#include <QMouseEvent>
#include <QPainter>
#include <QPushButton>
#include <QShortcut>

namespace relaydeck {
namespace {

constexpr Millis defaultDelay = 10s;

constexpr double rowSpacing = 0.25;

double switchScaleFor(const PanelLook &look)
{
    if (look.isWall)
        return 1.4;
    return look.density == Density::Compact ? 0.65 : 1;
}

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

RelayTile::RelayTile(PanelContext &context, const BoardAccess &board, const TileSpec &spec)
    : ChannelTile(context, board, spec, tr("More for relay %1")),
      m_switch(new RelaySwitch(switchScaleFor(context.look()))),
      m_state(new Label({}, Tone::Muted, Label::Size::Strong)),
      m_reason(new ReasonLine(context, board, id().index)),
      m_footer(new ChannelFooter(board, id(), isOnPage()))
{
    arrange();

    connect(m_switch, &RelaySwitch::operated, this, &RelayTile::operate);
    connect(&board.state(), &BoardState::conditionChanged, this, &RelayTile::refresh);
    connect(m_reason, &ReasonLine::changed, this, &RelayTile::refresh);
    connect(&context.selection(), &RelaySelection::changed, this, &RelayTile::refresh);
    connect(&board.backend(), &Backend::workspaceChanged, this, &QWidget::updateGeometry);
    new QShortcut(
        Qt::CTRL | Qt::Key_Space, this, this, [this] { select({}); },
        Qt::WidgetWithChildrenShortcut);
    m_switch->installEventFilter(this);
    setFocusProxy(m_switch);
    refresh();
}

void RelayTile::addPulseButton()
{
    m_pulse = new QPushButton;
    m_pulse->setFont(Label::fontFor(Label::Size::Small));
    m_pulse->setMinimumHeight(zoomed(1.75));
    m_pulse->setAccessibleName(tr("Pulse relay %1").arg(number()));
    m_pulse->installEventFilter(this);
    connect(m_pulse, &QPushButton::clicked, this,
            [this] { give(command::Pulse{thisRelay(), pulseLength()}); });
    m_controls->addWidget(m_pulse);
}

void RelayTile::arrange()
{
    auto *body = new QWidget;
    auto *rows = m_rows = bare<QVBoxLayout>(body, 0.15);
    auto *controls = m_controls = bare<QHBoxLayout>(nullptr, rowSpacing);
    const std::optional<Regulation> regulation =
        isOnPage() && !isCompact() && subject().style != PageItem::Style::Small
            ? regulationOf({board().id(), id()}, board().backend().workspace())
            : std::nullopt;
    m_isLarge = regulation.has_value();
    if (isCompact())
        titleRow().addWidget(m_switch);
    else
        controls->addWidget(m_switch);
    if (!isCompact() && !isOnPage())
        titleRow().addWidget(m_number = new Label(number(), Tone::Muted, Label::Size::Strong));
    titleRow().addWidget(&nameLabel(), 1);
    controls->addWidget(m_state, m_isLarge ? 0 : 1);
    if (!isOnPage() || subject().style == PageItem::Style::Pulse)
        addPulseButton();
    if (m_isLarge) {
        controls->setSpacing(zoomed(0.7));
        titleRow().addLayout(controls);
        rows->addWidget(new LevelsPane(context(), *regulation), 1);
    } else {
        rows->addStretch(isOnPage() ? 1 : 0);
        rows->addLayout(controls);
        rows->addStretch(isOnPage() ? 1 : 0);
    }
    rows->addWidget(m_reason);
    rows->insertWidget(rows->indexOf(m_reason) + (isOnPage() ? 0 : 1), m_footer);
    if (channel().button && !isOnPage())
        rows->addLayout(makeButtonLine(*channel().button));
    rows->addStretch(isOnPage() ? 0 : 1);
    column().addWidget(body, 1);
    body->setHidden(isCompact());
    m_reason->setAttribute(Qt::WA_TransparentForMouseEvents, context().look().isWall);
}

// Not before it is needed, since most relays have no controller.
void RelayTile::addControlLine()
{
    m_control = new ControlLine(board(), id().index);
    connect(m_control, &ControlLine::wanted, this, &RelayTile::give);
    m_rows->insertWidget(m_rows->indexOf(m_reason) + (isOnPage() ? 1 : 0), m_control);
    if (isOnPage())
        m_controls->addWidget(&m_control->buttons());
    else
        m_rows->insertWidget(m_rows->indexOf(m_control), &m_control->buttons());
    for (QAbstractButton *button : m_control->buttons().findChildren<QAbstractButton *>())
        button->setMinimumHeight(isOnPage() ? zoomed(1.9) : 0);
    finishPart(*m_control);
    finishPart(m_control->buttons());
}

QLayout *RelayTile::makeButtonLine(int button)
{
    m_mode = new Label({}, Tone::Muted, Label::Size::Small);
    m_mode->ignoreTextWidth();
    m_mode->setToolTip(tr("The button on the board. Click to change its mode and its timer."));

    board().follow(ChannelId::input(button), m_mode, [this, button] {
        const QString &caption = board().state().channel(ChannelId::input(button)).caption;
        m_mode->setText(caption.isEmpty() ? tr("button") : tr("button: %1").arg(caption));
    });
    auto *row = bare<QHBoxLayout>(nullptr, 0.25);
    row->addWidget(new InputLed(board(), button, context().look().zoom()));
    row->addWidget(m_mode, 1);
    return row;
}

void RelayTile::offerKey(int digit)
{
    constexpr int lastDigit = 9;
    if (!context().look().hasNumberKeys || digit > lastDigit)
        return;
    auto *cap = new KeyCap(QString::number(digit));
    cap->setContentsMargins({});
    cap->setFixedSize(zoomed(isCompact() ? 0.9 : 1.3), zoomed(1.2));
    cap->setAccessibleName(tr("Key %1").arg(digit));
    if (m_number && digit != numberOf(id().index))
        m_number->hide(); // The relay's number would be taken for its key.
    titleRow().addWidget(cap);
    (new QShortcut(QKeySequence(Qt::Key_0 + digit), m_switch, this, &RelayTile::operate))
        ->setAutoRepeat(false);
}

QSize RelayTile::sizeHint() const
{
    if (isCompact() || (isOnPage() && !m_control))
        return ChannelTile::sizeHint();
    if (isOnPage())
        return ChannelTile::sizeHint().expandedTo(
            {m_state->fontMetrics().horizontalAdvance(tr("unknown")) + zoomed(1.9)
                 + m_control->buttons().sizeHint().width(),
             0});
    const int forControls =
        m_switch->width() + m_state->fontMetrics().horizontalAdvance(tr("unknown"))
        + m_pulse->fontMetrics().horizontalAdvance(tr("Pulse")) + pulsePadding();
    return ChannelTile::sizeHint().expandedTo(
        {std::clamp(m_footer->standingWidth(), forControls, std::max(forControls, zoomed(19)))
             + zoomed(1.2),
         0});
}

int RelayTile::pulsePadding() const
{
    return m_pulse->sizeHint().width() - m_pulse->fontMetrics().horizontalAdvance(m_pulse->text())
           + 2 * lines(rowSpacing);
}

std::optional<Millis> RelayTile::pulseLength() const
{
    return board().model().pulseLengthOf(id().index);
}

void RelayTile::refresh()
{
    const Channel &relay = channel();
    const auto [words, tone] = stateWords(relay);
    m_state->display(words, tone);
    // A compact tile has only its edge to say that its controller is not simply at work.
    const Tone control = isCompact() && relay.control ? toneOf(*relay.control) : Tone::Muted;
    if (control != Tone::Muted && control != Tone::On)
        setTone(control);
    else
        setTone(relay.isKnown() && relay.isOn() && !isOnPage() ? Tone::On : Tone::Plain);
    m_switch->display(relay);
    m_switch->setEnabled(board().state().readOnly().isEmpty() && !relay.preferences.locked);
    if (relay.control && !m_control)
        addControlLine();
    if (m_control) {
        m_control->setVisible(relay.control.has_value());
        m_control->buttons().setVisible(relay.control.has_value());
    }
    const bool hasOnlyModes = isOnPage() && relay.control && !isCompact();
    m_switch->setHidden(hasOnlyModes);
    if (m_pulse) {
        m_pulse->setEnabled(m_switch->isEnabled());
        m_pulse->setHidden(hasOnlyModes);
    }
    m_reason->setVisible(!relay.control || m_reason->showsFailure());
    if (const bool isSelected = context().selection().contains(board().id(), id().index);
        std::exchange(m_isSelected, isSelected) != isSelected)
        update();

    QStringList description{words, wordsFor(relay.certainty),
                            relay.control ? relay.control->reason : m_reason->text(),
                            m_isSelected ? tr("selected") : QString()};
    description.removeAll(QString());
    m_switch->setAccessibleName(isOnPage() ? relay.name : number() + u' ' + relay.name);
    m_switch->setAccessibleDescription(description.join(u", "));
    if (isCompact())
        m_switch->setToolTip(
            plainToolTip(m_switch->accessibleName() + u'\n' + m_switch->accessibleDescription()));
    labelPulseButton();
}

// The state's text must never be cut, so the button shows its duration only if there is room.
void RelayTile::labelPulseButton()
{
    if (!m_pulse)
        return;
    const std::optional<Millis> length = pulseLength() ? pulseLength() : channel().storedPulse;
    const QString whole = length ? tr("Pulse %1").arg(formatDuration(*length)) : tr("Pulse");
    const int room =
        contentsRect().width() - m_switch->width() - m_state->sizeHint().width() - pulsePadding();
    const QString brief = isOnPage() && length ? formatDuration(*length) : tr("Pulse");
    m_pulse->setText(m_pulse->fontMetrics().horizontalAdvance(whole) <= room ? whole : brief);
    m_pulse->setToolTip(tr("%1. The tile's menu sets the duration.").arg(whole));
    m_pulse->setAccessibleDescription(whole);
}

void RelayTile::paintEvent(QPaintEvent *event)
{
    ChannelTile::paintEvent(event);
    QPainter painter(this);
    if (m_isSelected)
        drawBox(painter, rect(), Qt::NoBrush, QPen(colorOf(Tone::Accent, palette()), 3),
                lines(0.45));
}

// A click with Ctrl or Shift is meant to select, so it must not switch.
bool RelayTile::eventFilter(QObject * /*watched*/, QEvent *event)
{
    if (event->type() != QEvent::MouseButtonPress && event->type() != QEvent::MouseButtonDblClick)
        return false;
    const Qt::KeyboardModifiers modifiers = static_cast<QMouseEvent *>(event)->modifiers();
    if (!modifiers.testAnyFlags(Qt::ControlModifier | Qt::ShiftModifier))
        return false;
    select(modifiers);
    return true;
}

void RelayTile::mousePressEvent(QMouseEvent *event)
{
    const auto isOnTextOf = [this, event](const QLabel *label) {
        return label && event->modifiers() == Qt::NoModifier && childAt(event->pos()) == label
               && label->mapFrom(this, event->pos()).x()
                      <= label->fontMetrics().horizontalAdvance(label->text());
    };
    if (event->button() != Qt::LeftButton)
        return;
    if (isOnTextOf(m_mode))
        editChannelSettings(*this);
    else if (!isOnTextOf(&nameLabel())) // A press there may start the double-click that renames.
        m_pressPosition = event->globalPosition().toPoint();
}

void RelayTile::mouseReleaseEvent(QMouseEvent *event)
{
    const std::optional<QPoint> pressed = std::exchange(m_pressPosition, std::nullopt);
    if (pressed
        && (event->globalPosition().toPoint() - *pressed).manhattanLength()
               < QApplication::startDragDistance())
        select(event->modifiers());
}

void RelayTile::select(Qt::KeyboardModifiers modifiers)
{
    if (isOnPage())
        return;
    if (!modifiers.testFlag(Qt::ShiftModifier))
        return context().selection().toggle(board().id(), id().index);
    RelayMask shown;
    for (const RelayTile *tile : parentWidget()->findChildren<RelayTile *>()) {
        if (tile->isVisible() && tile->board().id() == board().id())
            shown.set(tile->id().index);
    }
    context().selection().extendTo(board().id(), id().index, shown);
}

void RelayTile::operate()
{
    // An unknown state has no opposite, so open the menu, where the user picks on or off.
    if (channel().certainty == Certainty::Unknown && !channel().pending)
        return popUpMenu(m_switch->mapToGlobal(m_switch->rect().bottomLeft()));
    give(command::Switch{thisRelay(), m_requested
                                          ? !m_requested->second
                                          : channel().pending.value_or(channel().value) == 0});
}

void RelayTile::give(const Command &command)
{
    askIfWanted(this, board().backend(), thisRelay(), [this, command] {
        const Ticket<Done> given = board().backend().execute(command);
        if (const auto *asked = std::get_if<command::Switch>(&command); asked && !asked->after)
            m_requested.emplace(given.request, asked->on);
        given.then(this, [this, request = given.request](const Outcome &outcome) {
            m_reason->showFailure(!outcome && outcome.error().kind != Error::Kind::Cancelled);
            if (m_requested && m_requested->first == request)
                m_requested.reset();
        });
    });
}

void RelayTile::fillMenu(QMenu &menu, QMenu &setUp)
{
    const auto add = [this, &menu](const QString &label, const Command &command) {
        menu.addAction(label, this, [this, command] { give(command); });
    };
    if (board().state().readOnly().isEmpty()) {
        add(tr("Switch &on"), command::Switch{thisRelay(), true});
        add(tr("Switch o&ff"), command::Switch{thisRelay(), false});
        if (context().look().isWall)
            return;
        if (channel().control)
            add(tr("Back to &auto"), command::Auto{thisRelay()});
        add(tr("P&ulse"), command::Pulse{thisRelay(), pulseLength()});
        addOtherWays(*menu.addMenu(tr("Other ways to s&witch")));
        addSettings(setUp);
    }
    if (context().look().isWall)
        return;
    ChannelTile::fillMenu(menu, setUp);
    if (const std::optional<RelayControl> &control = channel().control)
        menu.addAction(menuIcon(Glyph::Automation),
                       tr("Open the controller \"%1\"").arg(withoutMnemonic(control->controller)),
                       this, [this, name = control->controller] {
                           emit context().itemRequested(ItemKind::Controller, name);
                       });
    if (const QString rule = m_reason->rule(); !rule.isEmpty())
        menu.addAction(menuIcon(Glyph::Automation),
                       tr("Open the rule \"%1\"").arg(withoutMnemonic(rule)), this,
                       [this, rule] { emit context().itemRequested(ItemKind::Rule, rule); });
}

void RelayTile::askForPulseLength()
{
    askDuration(this, tr("The pulse button switches %1 on for:").arg(channel().name), tr("Set"),
                pulseLength().value_or(channel().storedPulse.value_or(1s)), [this](Millis length) {
                    changePreferences(
                        [length](ChannelPreferences &chosen) { chosen.pulse = length; });
                    emit pulseLengthChosen();
                });
}

void RelayTile::addSettings(QMenu &menu)
{
    menu.addAction(menuIcon(Glyph::Pulse), tr("Duration of the &Pulse button…"), this,
                   &RelayTile::askForPulseLength);
    if (board().traits().storesPulseLength && channel().preferences.pulse)
        menu.addAction(
            menuIcon(Glyph::Undo), tr("Pulse for the board's timer a&gain"), this, [this] {
                changePreferences([](ChannelPreferences &chosen) { chosen.pulse.reset(); });
            });
    menu.addAction(menuIcon(Glyph::Lock), tr("Safet&y…"), this,
                   [this] { editRelaySafety(this, board(), id().index); });
    if (const std::optional<int> button = channel().button)
        addButtonAction(menu, *this, *button);
}

void RelayTile::addOverrideActions(QMenu &menu)
{
    for (const bool on : {true, false}) {
        menu.addAction(
            menuIcon(Glyph::Timer), on ? tr("Keep on for…") : tr("Keep off for…"), this,
            [this, on, suggestion = channel().control->overrideTime] {
                askDuration(
                    this, (on ? tr("Keep %1 on for:") : tr("Keep %1 off for:")).arg(channel().name),
                    tr("Start"), suggestion, [this, on](Millis length) {
                        give(command::Override{thisRelay(), on, length});
                    });
            });
    }
}

void RelayTile::addOtherWays(QMenu &menu)
{
    if (channel().control)
        addOverrideActions(menu);
    menu.addAction(menuIcon(Glyph::Refresh), tr("C&ycle the power…"), this, [this] {
        askDuration(this,
                    tr("Take the power away from %1, and switch it on after:").arg(channel().name),
                    tr("Cycle"), command::Cycle::defaultLength,
                    [this](Millis length) { give(command::Cycle{thisRelay(), length}); });
    });
    for (const bool on : {true, false}) {
        menu.addAction(menuIcon(Glyph::Timer),
                       on ? tr("Switch on &after…") : tr("Switch off aft&er…"), this, [this, on] {
                           askDuration(this,
                                       (on ? tr("Switch %1 on after:") : tr("Switch %1 off after:"))
                                           .arg(channel().name),
                                       tr("Start"), defaultDelay, [this, on](Millis delay) {
                                           give(command::Switch{thisRelay(), on, delay});
                                       });
                       });
    }
    menu.addAction(tr("Only &this one on"), this, [this] { give(command::Set{thisRelay()}); });
    if (board().traits().offersHold)
        menu.addAction(tr("&Hold on while Relaydeck runs"), this,
                       [this] { give(command::Hold{thisRelay()}); });
    if (!isOnPage())
        menu.addAction(menuIcon(Glyph::Select),
                       m_isSelected ? tr("Dese&lect\tCtrl+Space") : tr("Se&lect\tCtrl+Space"), this,
                       [this] { select({}); });
}

} // namespace relaydeck
