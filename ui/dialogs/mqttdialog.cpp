#include "ui/dialogs/mqttdialog.h"

#include "app/backend/backend.h"
#include "ui/dialogs/formdialog.h"
#include "ui/widgets/label.h"
#include "ui/widgets/theme.h"

#include <QCheckBox>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLineEdit>
#include <QPushButton>

namespace relaydeck {
namespace {

class MqttDialog final : public FormDialog
{
    Q_DECLARE_TR_FUNCTIONS(MqttDialog)

public:
    MqttDialog(QWidget *parent, Backend &backend, const MqttReport &report)
        : FormDialog(parent, tr("MQTT and Home Assistant"), tr("Apply")),
          m_backend(backend),
          m_stored(report.config)
    {
        m_isOn->setChecked(m_stored.isOn || m_stored.url.isEmpty());
        form().addRow(m_isOn);
        m_url = addLine(tr("&Broker"), m_stored.url,
                        tr("mqtt://hub.local or, with TLS, mqtts://hub.local"));
        m_user = addLine(tr("&User"), m_stored.user, tr("If the broker wants one"));
        m_password = addLine(
            tr("&Password"), {},
            report.hasPassword ? tr("Stored; it stays for the same broker and user") : QString());
        m_password->setEchoMode(QLineEdit::Password);
        m_caFile =
            addLine(tr("&CA file"), m_stored.caFile, tr("For TLS with a certificate of your own"));
        m_node = addLine(tr("&Node"), m_stored.node, m_stored.node);
        m_node->setToolTip(
            tr("This station's name in every topic. Each station on a broker needs its own."));
        m_prefix = addLine(tr("&Discovery prefix"), m_stored.discoveryPrefix, {});
        m_birth = addLine(tr("Birt&h topic"), m_stored.birthTopic, {});
        m_isReadOnly->setChecked(m_stored.isReadOnly);
        form().addRow(QString(), m_isReadOnly);
        m_who->setMinimumHeight(lines(3.3));
        m_result->setMinimumHeight(lines(2.2)); // So that the buttons stay where they are.
        addBelowForm(m_who);
        addBelowForm(m_result);

        QPushButton *test =
            buttons().addButton(tr("T&est connection"), QDialogButtonBox::ResetRole);
        test->setAutoDefault(false);
        connect(test, &QPushButton::clicked, this, &MqttDialog::test);
        for (const QCheckBox *box : {m_isOn, m_isReadOnly})
            connect(box, &QCheckBox::toggled, this, &MqttDialog::noteEdit);
        setAction([this] {
            const Reply storing = m_backend.ask(request::SetMqtt{config()});
            storing.then(this, [this](const Outcome &stored) {
                if (stored && !stored->note.isEmpty())
                    emit m_backend.noticed(stored->note);
            });
            return storing;
        });
        noteEdit();
        m_result->display(report.status.text(),
                          report.status.trouble.isEmpty() ? Tone::Muted : Tone::Warning);
    }

protected:
    void showEvent(QShowEvent *event) override
    {
        FormDialog::showEvent(event);
        m_url->setFocus();
    }

private:
    QLineEdit *addLine(const QString &label, const QString &text, const QString &placeholder)
    {
        auto *line = new QLineEdit(text);
        line->setPlaceholderText(placeholder);
        connect(line, &QLineEdit::textChanged, this, &MqttDialog::noteEdit);
        addField(label, line);
        return line;
    }

    MqttConfig config() const
    {
        return {.isOn = m_isOn->isChecked(),
                .url = m_url->text(),
                .user = m_user->text(),
                .password =
                    m_password->text().isEmpty() ? std::nullopt : std::optional(m_password->text()),
                .caFile = m_caFile->text().trimmed(),
                .node = m_node->text(),
                .isReadOnly = m_isReadOnly->isChecked(),
                .discoveryPrefix = m_prefix->text(),
                .birthTopic = m_birth->text()};
    }

    void noteEdit()
    {
        m_testing = 0;
        m_result->display({}, Tone::Muted);
        showProblem({});
        m_who->display(m_isOn->isChecked()
                           ? config().whoCanSwitch()
                           : tr("Nothing is published, and nobody can switch through a broker."),
                       Tone::Plain);
    }

    void test()
    {
        noteEdit();
        m_result->display(tr("Testing…"), Tone::Accent);
        const Ticket<Done> testing = m_backend.ask(request::TestMqtt{config()});
        m_testing = testing.request;
        testing.then(this, [this, request = testing.request](const Outcome &outcome) {
            if (m_testing == request)
                m_result->display(remarkOf(outcome), outcome ? Tone::On : Tone::Danger);
        });
    }

    Backend &m_backend;
    MqttConfig m_stored;
    QCheckBox *m_isOn = new QCheckBox(tr("Publish this workspace's boards &on an MQTT broker"));
    QCheckBox *m_isReadOnly = new QCheckBox(tr("&Read-only: take no commands"));
    QLineEdit *m_url;
    QLineEdit *m_user;
    QLineEdit *m_password;
    QLineEdit *m_caFile;
    QLineEdit *m_node;
    QLineEdit *m_prefix;
    QLineEdit *m_birth;
    Label *m_who = Label::paragraph();
    Label *m_result = Label::paragraph();
    RequestId m_testing = 0;
};

} // namespace

void openMqttDialog(QWidget *parent, Backend &backend)
{
    backend.ask(request::ReadMqtt())
        .then(parent, [parent, &backend](const Result<MqttReport> &report) {
            // An empty form would say that the bridge is off, and overwrite its settings.
            if (report)
                (new MqttDialog(parent, backend, *report))->open();
            else
                emit backend.noticed(
                    report.error().at(Text::tr("The MQTT settings cannot be read")).message);
        });
}

} // namespace relaydeck
