#include "ui/alarms/targetdialogs.h"

#include "app/core/duration.h"
#include "ui/dialogs/formdialog.h"
#include "ui/widgets/label.h"

#include <QComboBox>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLineEdit>
#include <QPushButton>
#include <QRandomGenerator>

namespace relaydeck {
namespace {

class TargetDialog final : public FormDialog
{
    Q_DECLARE_TR_FUNCTIONS(TargetDialog)

public:
    TargetDialog(QWidget *parent, Backend &backend)
        : FormDialog(parent, tr("Send alarms to"), tr("Add")), m_backend(backend)
    {
        m_kind->addItems({tr("My phone, through ntfy"), tr("A web address, as text"),
                          tr("A web address, as JSON"), tr("A program")});
        m_token->setEchoMode(QLineEdit::Password);
        m_token->setPlaceholderText(tr("If the server wants one"));
        m_url->setPlaceholderText(tr("https://…"));
        m_program->setPlaceholderText(tr("Its full path, on the boards' computer"));
        addField(tr("&Where"), m_kind);
        addField(tr("&Name"), m_name);
        addField(tr("A&ddress"), m_url);
        addField(tr("To&ken"), m_token);
        addField(tr("&Program"), m_program);
        m_help->setMinimumHeight(lines(4.4));
        m_result->setMinimumHeight(lines(2.2)); // So that the buttons stay where they are.
        addBelowForm(m_help);
        addBelowForm(m_result);
        setMinimumWidth(lines(34));

        QPushButton *test = buttons().addButton(tr("Send a t&est"), QDialogButtonBox::ResetRole);
        test->setAutoDefault(false);
        connect(test, &QPushButton::clicked, this, &TargetDialog::test);
        connect(m_kind, &QComboBox::currentIndexChanged, this, &TargetDialog::showKind);
        for (const QLineEdit *field : {m_url, m_token, m_program})
            connect(field, &QLineEdit::textChanged, this, &TargetDialog::showHelp);
        setAction([this] { return m_backend.ask(request::AddTarget{target()}).answer; });
        showKind();
    }

private:
    enum Kind { Phone, AsText, AsJson, Program };

    Kind kind() const { return static_cast<Kind>(m_kind->currentIndex()); }

    AlarmTarget target() const
    {
        if (kind() == Program)
            return {.name = m_name->text(), .program = m_program->text().trimmed()};
        return {m_name->text(), m_url->text(), kind() == AsJson, m_token->text()};
    }

    void showKind()
    {
        const QStringList names{tr("Phone"), tr("Server"), tr("Server"), tr("Program")};
        if (!m_name->isModified())
            m_name->setText(names.at(kind()));
        // Whoever knows the topic can read it, so it must not be guessed.
        if (!m_url->isModified())
            m_url->setText(kind() == Phone ? u"https://ntfy.sh/relaydeck-%1"_s.arg(
                                                 QRandomGenerator::system()->generate64(), 0, 36)
                                           : QString());
        form().setRowVisible(m_url, kind() != Program);
        form().setRowVisible(m_token, kind() != Program);
        form().setRowVisible(m_program, kind() == Program);
        showHelp();
    }

    void showHelp()
    {
        const QStringList texts{
            tr("Install the app ntfy on your phone, and subscribe there to the topic %1. Anybody "
               "who knows that word can read your alarms.")
                .arg(m_url->text().section(u'/', -1)),
            tr("Each alarm is sent there by HTTP POST, as plain text."),
            tr("Each alarm is sent there by HTTP POST, as a JSON object."),
            tr("It is started for each alarm, and gets the text on its standard input.")};
        m_help->setText(texts.at(kind()));
        m_testing = 0;
        m_result->clear();
        showProblem({});
    }

    void test()
    {
        if (target().url.isEmpty() && target().program.isEmpty())
            return m_result->display(tr("Say first where it is to go."), Tone::Danger);
        m_result->display(tr("Testing…"), Tone::Accent);
        const Ticket<Done> testing = m_backend.ask(request::TestTarget{target()});
        m_testing = testing.request;
        testing.then(this, [this, request = testing.request](const Outcome &outcome) {
            if (m_testing == request)
                m_result->display(remarkOf(outcome), outcome ? Tone::On : Tone::Danger);
        });
    }

    Backend &m_backend;
    QComboBox *m_kind = new QComboBox;
    QLineEdit *m_name = new QLineEdit;
    QLineEdit *m_url = new QLineEdit;
    QLineEdit *m_token = new QLineEdit;
    QLineEdit *m_program = new QLineEdit;
    Label *m_help = Label::paragraph();
    Label *m_result = Label::paragraph();
    RequestId m_testing = 0;
};

} // namespace

void openTargetDialog(QWidget *parent, Backend &backend)
{
    (new TargetDialog(parent, backend))->open();
}

void openHeartbeatDialog(QWidget *parent, Backend &backend, const Heartbeat &stored)
{
    auto *dialog = new FormDialog(parent, Text::tr("Heartbeat"), Text::tr("Set"));
    auto *url = new QLineEdit(stored.url);
    auto *every = new QLineEdit(formatDuration(stored.every));
    url->setPlaceholderText(Text::tr("None"));
    dialog->addField(Text::tr("A&ddress"), url);
    dialog->addField(Text::tr("&Every"), every);
    dialog->addBelowForm(Label::paragraph(
        Text::tr("Relaydeck fetches this address while automation runs. Take it from a service "
                 "that tells you when those calls stop, such as Healthchecks or Uptime Kuma.")));
    dialog->setMinimumWidth(lines(30));
    dialog->setAction([=, &backend] {
        const Result<Millis> time = parseDuration(every->text());
        return time ? backend.ask(request::SetHeartbeat{{url->text(), *time}}).answer
                    : Reply::ready(time.error());
    });
    dialog->open();
}

} // namespace relaydeck
