#include "ui/automation/buttondialog.h"

#include "app/command/sentence.h"
#include "app/core/duration.h"
#include "app/workspace/buttons.h"
#include "ui/automation/relayspicker.h"
#include "ui/automation/rowlist.h"
#include "ui/dialogs/formdialog.h"
#include "ui/panel/channeltile.h"

#include <QCheckBox>
#include <QFormLayout>
#include <QMenu>

namespace relaydeck {
namespace {

class ButtonDialog final : public FormDialog
{
    Q_OBJECT

public:
    ButtonDialog(QWidget *parent, Backend &backend, const Subject &input)
        : FormDialog(parent, tr("What %1 does").arg(wordsFor(input, backend.workspace().catalog())),
                     tr("Save")),
          m_backend(backend),
          m_input(input),
          m_mode(new QComboBox),
          m_relays(new RelaysPicker(backend)),
          m_length(makeField(5.5)),
          m_longPress(new RowList(backend, RowList::Part::Script)),
          m_doublePress(new RowList(backend, RowList::Part::Script)),
          m_doer(Label::paragraph()),
          m_turnsOwnModeOff(new QCheckBox(tr("Turn the board's own mode off")))
    {
        for (const auto &[mode, label] :
             {std::pair(PressMode::None, tr("Nothing")),
              {PressMode::Momentary, tr("Momentary: on while it is held")},
              {PressMode::Toggle, tr("Toggle: each press switches over")},
              {PressMode::Timed, tr("Timed: a press switches on for a time")},
              {PressMode::Follow, tr("Follows the switch")}})
            m_mode->addItem(label, static_cast<int>(mode));
        addField(tr("&Mode"), m_mode);
        form().addRow(tr("&Relay"), m_relays);
        addField(tr("&Time"), m_length);
        form().addRow(tr("Long press"), m_longPress);
        form().addRow(tr("Double press"), m_doublePress);
        addBelowForm(m_doer);
        addBelowForm(m_turnsOwnModeOff);
        m_turnsOwnModeOff->setChecked(true);
        setMinimumWidth(lines(40));

        display(buttonSetupOf(input, backend.workspace(), backend.findBoard(input.board)->state()));
        connect(m_mode, &QComboBox::currentIndexChanged, this, &ButtonDialog::showPlan);
        connect(m_relays, &RelaysPicker::changed, this, &ButtonDialog::showPlan);
        connect(m_length, &QLineEdit::textChanged, this, &ButtonDialog::showPlan);
        for (const RowList *list : {m_longPress, m_doublePress}) {
            connect(list, &RowList::edited, this, &ButtonDialog::showPlan);
            connect(list, &RowList::rearranged, this, &FormDialog::putButtonsLast);
        }
        setAction([this] { return save(); });
        showPlan();
    }

private:
    PressMode mode() const { return static_cast<PressMode>(m_mode->currentData().toInt()); }

    void display(const ButtonSetup &setup)
    {
        m_mode->setCurrentIndex(m_mode->findData(static_cast<int>(setup.mode)));
        m_relays->display(setup.relays);
        m_length->setText(formatDuration(setup.length));
        m_longPress->load(setup.onLongPress);
        m_doublePress->load(setup.onDoublePress);
    }

    Result<ButtonPlan> plan() const
    {
        const Board *board = m_backend.findBoard(m_input.board);
        const Workspace &workspace = m_backend.workspace();
        if (!board || !m_input.isIn(workspace.catalog())
            || !knowsAllOf(m_relays->chosen(), ChannelKind::Relay, workspace.catalog()))
            return Error::badInput(tr("The board is gone."));
        const Result<Millis> length =
            mode() == PressMode::Timed ? parsePositiveDuration(m_length->text()) : Result(0ms);
        if (!length)
            return length.error();
        return planButton({mode(), m_relays->chosen(), *length, m_longPress->text().trimmed(),
                           m_doublePress->text().trimmed()},
                          m_input, workspace, board->state());
    }

    void showPlan()
    {
        form().setRowVisible(m_relays, mode() != PressMode::None);
        form().setRowVisible(m_length, mode() == PressMode::Timed);
        const Result<ButtonPlan> planned = plan();
        const bool actsToo = planned && !planned->isByBoard && !planned->settings.isEmpty();
        m_turnsOwnModeOff->setVisible(actsToo);
        if (!planned)
            return m_doer->display(planned.error().message, Tone::Warning);
        QStringList sentences;
        if (planned->isByBoard)
            sentences.append(tr("The board does this by itself, so it works without a computer."));
        else if (!planned->rules.added.isEmpty())
            sentences.append(tr("The computer does this, by rules on the Automation page, so it "
                                "works while Relaydeck runs."));
        if (planned->isByBoard && mode() == PressMode::Timed)
            sentences.append(tr("A second press then ends the time early."));
        if (actsToo)
            sentences.append(tr("The board's own mode (%1) would also act on each press.")
                                 .arg(planned->ownMode));
        m_doer->display(sentences.join(u' '), actsToo ? Tone::Warning : Tone::Muted);
    }

    // Whichever of the two is to stop acting goes first, so that no press acts twice.
    Reply save()
    {
        const Outcome steps =
            m_longPress->verdict() ? m_doublePress->verdict() : m_longPress->verdict();
        const Result<ButtonPlan> planned = steps ? plan() : steps.error();
        if (!planned)
            return Reply::ready(planned.error());
        using Step = std::function<Reply()>;
        Step first = [this, settings = planned->settings, isByBoard = planned->isByBoard] {
            if (settings.isEmpty() || (!isByBoard && !m_turnsOwnModeOff->isChecked()))
                return Reply::ready(Done());
            return m_backend.execute(command::WriteSettings{settings, true, m_input.board}).answer;
        };
        Step second = [this, rules = planned->rules] { return m_backend.edit(rules); };
        if (planned->isByBoard)
            std::swap(first, second);
        const Promise<Outcome> saved;
        first().then(this, [this, second, saved](const Outcome &outcome) {
            (outcome ? second() : Reply::ready(outcome)).then(this, [saved](const Outcome &last) {
                saved.finish(last);
            });
        });
        return saved.future();
    }

    Backend &m_backend;
    Subject m_input;
    QComboBox *m_mode;
    RelaysPicker *m_relays;
    QLineEdit *m_length;
    RowList *m_longPress;
    RowList *m_doublePress;
    Label *m_doer;
    QCheckBox *m_turnsOwnModeOff;
};

} // namespace

void addButtonAction(QMenu &menu, ChannelTile &tile, int input)
{
    Backend &backend = tile.board().backend();
    const Subject subject{tile.board().id(), ChannelId::input(input)};
    if (subject.isIn(backend.workspace().catalog()) && tile.context().showsWorkspace())
        menu.addAction(
            menuIcon(Glyph::Automation), Text::tr("What the &button does…"), &tile,
            [&tile, &backend, subject] { (new ButtonDialog(&tile, backend, subject))->open(); });
}

} // namespace relaydeck

#include "buttondialog.moc"
