#include "ui/dialogs/scriptpane.h"

#include "app/command/script.h"
#include "app/core/background.h"
#include "app/core/textfile.h"
#include "ui/dialogs/files.h"
#include "ui/widgets/card.h"
#include "ui/widgets/label.h"

#include <QBoxLayout>

#include <QComboBox>
#include <QFontDatabase>
#include <QPlainTextEdit>
#include <QProgressBar>
#include <QPushButton>
#include <QTextBlock>

namespace relaydeck {
namespace {

constexpr int progressSteps = 1000;

} // namespace

ScriptPane::ScriptPane(Backend &backend, request::RunScript request)
    : m_backend(backend),
      m_script(std::move(request)),
      m_text(new QPlainTextEdit),
      m_whenCutShort(new QComboBox),
      m_status(Label::paragraph()),
      m_progress(new QProgressBar),
      m_run(new QPushButton(tr("&Run"))),
      m_stop(new QPushButton(tr("&Stop")))
{
    m_text->setAccessibleName(tr("Script"));
    m_text->setFont(QFontDatabase::systemFont(QFontDatabase::FixedFont));
    m_text->setTabChangesFocus(true);
    m_text->setPlaceholderText(tr("# One command a line, for example:\nrepeat 10\n  on 1\n  wait "
                                  "2s\n  off 1\n  wait 500ms\nend"));
    m_whenCutShort->setAccessibleName(tr("If it is cut short"));
    m_whenCutShort->addItems({tr("If it is cut short, send the offs further down"),
                              tr("If it is cut short, switch off the relays that it used"),
                              tr("If it is cut short, leave the relays as they are")});
    m_progress->setAccessibleName(tr("Progress"));
    m_progress->setRange(0, progressSteps);
    m_progress->setTextVisible(false);
    m_progress->setFixedHeight(lines(0.6));
    auto *open = new QPushButton(tr("&Open…"));
    auto *check = new QPushButton(tr("&Check"));

    auto *buttons = bare<QHBoxLayout>();
    buttons->addWidget(m_progress, 1);
    for (QPushButton *button : {open, check, m_run, m_stop}) {
        button->setAutoDefault(false);
        buttons->addWidget(button);
    }
    auto *column = bare<QVBoxLayout>(this);
    column->addWidget(m_text, 1);
    column->addWidget(m_whenCutShort);
    column->addWidget(m_status);
    column->addLayout(buttons);

    connect(open, &QPushButton::clicked, this, &ScriptPane::chooseFile);
    connect(check, &QPushButton::clicked, this, &ScriptPane::check);
    connect(m_run, &QPushButton::clicked, this, &ScriptPane::run);
    connect(m_stop, &QPushButton::clicked, this,
            [this] { m_backend.ask(request::Cancel{m_request}); });
    connect(&backend, &Backend::activitiesChanged, this, &ScriptPane::showProgress);
    showRunning(false);
}

void ScriptPane::chooseFile()
{
    chooseFileToOpen(this, tr("Open a script"), tr("Scripts (*.txt *.relays)"),
                     [this](const QString &path) {
                         inBackground<Result<QString>>([path] {
                             return readTextFile(path, Script::sizeLimit);
                         }).then(this, [this](const Result<QString> &file) {
                             if (!file)
                                 return showOutcome(file.error(), {});
                             m_text->setPlainText(*file);
                             m_status->display({}, Tone::Muted);
                         });
                     });
}

void ScriptPane::check()
{
    m_backend.ask(request::Prepare{.script = m_text->toPlainText(), .board = m_script.board})
        .then(this, [this](const Result<Preparation> &prepared) {
            showOutcome(prepared ? Outcome(Done()) : prepared.error(),
                        tr("The script is in order."));
        });
}

void ScriptPane::run()
{
    m_script.text = m_text->toPlainText();
    m_script.offWhenStopped = m_whenCutShort->currentIndex() == 1;
    m_script.leavesOn = m_whenCutShort->currentIndex() == 2;
    showRunning(true);
    const Ticket<Done> running = m_backend.ask(m_script);
    m_request = running.request;
    running.then(this, [this](const Outcome &outcome) {
        m_request = 0;
        showRunning(false);
        m_progress->setValue(outcome ? progressSteps : 0);
        showOutcome(outcome, tr("Done."));
    });
}

void ScriptPane::showProgress()
{
    const std::optional<ActivityInfo> running = m_backend.activityOf(m_request);
    if (!running)
        return;
    markLine(running->line);
    m_status->display(tr("Running line %1").arg(running->line), Tone::Muted);
    m_progress->setValue(qRound(running->share * progressSteps));
}

void ScriptPane::showOutcome(const Outcome &outcome, const QString &success)
{
    markLine(0);
    m_status->display(outcome ? success : outcome.error().message,
                      outcome ? Tone::On : Tone::Danger);
}

void ScriptPane::markLine(int number)
{
    QList<QTextEdit::ExtraSelection> marks;
    if (number > 0) {
        QTextEdit::ExtraSelection &mark = marks.emplace_back();
        mark.cursor = QTextCursor(m_text->document()->findBlockByNumber(indexOf(number)));
        mark.format.setBackground(
            mixed(palette().color(QPalette::Base), colorOf(Tone::Accent, palette()), 0.2F));
        mark.format.setProperty(QTextFormat::FullWidthSelection, true);
    }
    m_text->setExtraSelections(marks);
}

void ScriptPane::showRunning(bool running)
{
    m_text->setReadOnly(running);
    m_run->setEnabled(!running);
    m_stop->setEnabled(running);
}

} // namespace relaydeck
