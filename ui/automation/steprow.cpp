#include "ui/automation/steprow.h"

#include "app/core/duration.h"
#include "app/workspace/patterns.h"

namespace relaydeck {
namespace {

bool isRemark(const QString &line)
{
    return line.trimmed().isEmpty() || line.trimmed().startsWith(u'#');
}

QString textOrNone(std::optional<Millis> duration)
{
    return duration ? formatDuration(*duration) : QString();
}

} // namespace

StepRow::StepRow(Backend &backend)
    : EditorRow(backend),
      m_kind(add(makeChoice(9), u"%1"_s)),
      m_subject(add(new SubjectPicker, tr("%1: output"))),
      m_scene(add(makeChoice(13), tr("%1: scene"))),
      m_blind(add(makeChoice(13), tr("%1: blind"))),
      m_board(add(makeChoice(13), tr("%1: board"))),
      m_until(*this, WhenFields::Use::Wait),
      m_before(add(new Label({}, Tone::Muted))),
      m_value(add(makeField(4.5), tr("%1: amount"))),
      m_after(add(new Label({}, Tone::Muted))),
      m_words(add(makeField(17, tr("What the alarm says")), tr("%1: words"))),
      m_raw(add(makeField(17, tr("# A comment, or any command")), tr("%1: line"))),
      m_comment(add(new Label({}, Tone::Muted, Label::Size::Small)))
{
    using enum Kind;
    for (const auto &[kind, label] : {std::pair(On, tr("Switch on")),
                                      {Off, tr("Switch off")},
                                      {Toggle, tr("Toggle")},
                                      {Pulse, tr("Pulse")},
                                      {Wait, tr("Wait")},
                                      {WaitFor, tr("Wait until")},
                                      {Scene, tr("Apply scene")},
                                      {Move, tr("Move a blind")},
                                      {Analog, tr("Set analog output")},
                                      {AllOff, tr("All off")},
                                      {Alarm, tr("Raise an alarm")},
                                      {Repeat, tr("Repeat")},
                                      {End, tr("End repeat")},
                                      {Text, tr("As text")}})
        m_kind->addItem(label, static_cast<int>(kind));
    m_before->setBuddy(m_value);
    m_scene->setPlaceholderText(tr("Choose…"));
    m_scene->addItems(namesOf(backend.workspace().automation().scenes));
    m_blind->setPlaceholderText(tr("Choose…"));
    m_blind->addItems(namesOf(backend.workspace().automation().blinds));
    m_board->addItem(tr("on every board"), QString());
    for (const BoardEntry &board : backend.workspace().config().boards)
        m_board->addItem(tr("on %1").arg(board.config.name), board.config.id);
    connect(m_kind, &QComboBox::currentIndexChanged, this, &StepRow::startKind);
    connect(m_subject, &QComboBox::currentIndexChanged, this, [this] {
        if (kind() == Kind::Analog)
            m_after->setText(outputUnit());
    });
    startKind();
}

int StepRow::nesting() const
{
    return kind() == Kind::Repeat ? 1 : kind() == Kind::End ? -1 : 0;
}

QString StepRow::outputUnit() const
{
    const Catalog &catalog = backend().workspace().catalog();
    const command::Analog analog{m_subject->chosen()};
    const Result<Range> range = knowsAllOf(analog.outputs, ChannelKind::AnalogOutput, catalog)
                                    ? analog.rangeIn(catalog)
                                    : Range();
    return range ? range->unit : QString();
}

void StepRow::startKind()
{
    const ChannelKind outputs =
        kind() == Kind::Analog ? ChannelKind::AnalogOutput : ChannelKind::Relay;
    if (m_subject->kind() != outputs)
        m_subject->fill(backend().workspace(), outputs);
    const auto amount = [this](const QString &before, const QString &value,
                               const QString &after = {}, const QString &placeholder = {}) {
        m_before->setText(before);
        m_value->setText(value);
        m_value->setPlaceholderText(placeholder);
        m_after->setText(after);
        return QList<QWidget *>{before.isEmpty() ? nullptr : m_before, m_value,
                                after.isEmpty() ? nullptr : m_after};
    };
    QList<QWidget *> shown;
    if (QList{Kind::On, Kind::Off, Kind::Toggle, Kind::Pulse, Kind::Analog}.contains(kind()))
        shown << m_subject;
    switch (kind()) {
    case Kind::Pulse:
        shown += amount(tr("for"), formatDuration(5s), {}, tr("its delay"));
        break;
    case Kind::Wait:
        shown += amount({}, formatDuration(5s));
        break;
    case Kind::WaitFor:
        shown += amount(tr("or fail after"), formatDuration(1min), {}, tr("never"));
        break;
    case Kind::Analog:
        shown += amount(tr("to"), u"5"_s, outputUnit());
        break;
    case Kind::Repeat:
        shown += amount({}, u"10"_s, tr("times"));
        break;
    case Kind::Scene:
        shown << m_scene;
        break;
    case Kind::Move:
        shown << m_blind << amount({}, u"down"_s, tr("(up, down, stop or 40%)"));
        break;
    case Kind::AllOff:
        shown << m_board;
        break;
    case Kind::Alarm:
        shown << m_words;
        break;
    case Kind::Text:
        shown << m_raw;
        m_raw->setText(text().trimmed());
        m_tail.clear();
        break;
    default:
        break;
    }
    m_until.setShown(kind() == Kind::WaitFor);
    showOnly(m_tail.isEmpty() ? shown : shown << m_comment,
             {m_subject, m_scene, m_blind, m_board, m_before, m_value, m_after, m_words, m_raw,
              m_comment});
}

void StepRow::start(Kind kind, const QString &value)
{
    m_kind->setCurrentIndex(m_kind->findData(static_cast<int>(kind)));
    startKind();
    m_value->setText(value);
}

bool StepRow::displayCommand(const Command &command)
{
    const auto onChannels = [this](Kind kind, const ChannelList &channels,
                                   const QString &value = {}) {
        start(kind, value);
        m_subject->choose(channels);
        return true;
    };
    return std::visit(
        Overloaded{[&](const command::Switch &c) {
                       return !c.after && onChannels(c.on ? Kind::On : Kind::Off, c.relays);
                   },
                   [&](const command::Toggle &c) { return onChannels(Kind::Toggle, c.relays); },
                   [&](const command::Pulse &c) {
                       return onChannels(Kind::Pulse, c.relays, textOrNone(c.length));
                   },
                   [&](const command::Analog &c) {
                       return c.levels.size() == 1
                              && onChannels(Kind::Analog, c.outputs,
                                            QString::number(c.levels.first()));
                   },
                   [&](const command::ApplyScene &c) {
                       start(Kind::Scene);
                       const QList<Scene> &scenes = backend().workspace().automation().scenes;
                       const auto scene = std::ranges::find(scenes, c.scene, &Scene::id);
                       m_scene->setCurrentIndex(
                           scene == scenes.end() ? -1 : m_scene->findText(scene->name));
                       return true;
                   },
                   [&](const command::Move &c) {
                       start(Kind::Move, c.targetText());
                       const QList<Blind> &blinds = backend().workspace().automation().blinds;
                       m_blind->setCurrentIndex(static_cast<int>(
                           std::ranges::find(blinds, c.blind, &Blind::id) - blinds.begin()));
                       return true;
                   },
                   [&](const command::RaiseAlarm &c) {
                       start(Kind::Alarm);
                       m_words->setText(c.text);
                       return true;
                   },
                   [&](const command::AllOff &c) {
                       start(Kind::AllOff);
                       m_board->setCurrentIndex(c.board.isEmpty() ? 0 : m_board->findData(c.board));
                       return m_board->currentIndex() >= 0;
                   },
                   [](const auto &) { return false; }},
        command);
}

bool StepRow::displayStatement(const Script::Statement &statement)
{
    if (const auto *command = std::get_if<Command>(&statement))
        return displayCommand(*command);
    if (const auto *wait = std::get_if<Script::Wait>(&statement)) {
        start(Kind::Wait, formatDuration(wait->duration));
    } else if (const auto *until = std::get_if<Script::WaitFor>(&statement)) {
        start(Kind::WaitFor, textOrNone(until->timeout));
        m_until.display(until->text);
    } else if (const auto *repeat = std::get_if<Script::Repeat>(&statement)) {
        start(Kind::Repeat, QString::number(repeat->times));
    } else {
        start(Kind::End);
    }
    return true;
}

void StepRow::display(const QString &text)
{
    m_lead = text.left(text.indexOf(text.trimmed()));
    for (const Vocabulary &vocabulary : {backend().workspace().vocabulary(), blankVocabulary()}) {
        const Result<Script::Statement> statement = Script::parseLine(text.trimmed(), vocabulary);
        m_tail = Script::commentOf(text.trimmed(), vocabulary);
        m_comment->setText(m_tail.trimmed());
        if (statement && displayStatement(*statement))
            return;
    }
    start(Kind::Text);
}

QString StepRow::typedText() const
{
    const QString value = m_value->text().trimmed();
    switch (kind()) {
    case Kind::On:
        return u"on "_s + m_subject->word();
    case Kind::Off:
        return u"off "_s + m_subject->word();
    case Kind::Toggle:
        return u"toggle "_s + m_subject->word();
    case Kind::Pulse:
        return u"pulse %1 %2"_s.arg(m_subject->word(), value).trimmed();
    case Kind::Wait:
        return u"wait "_s + value;
    case Kind::WaitFor:
        return u"wait-for "_s + m_until.compose()
               + (value.isEmpty() ? value : u" --timeout "_s + value);
    case Kind::Scene:
        return u"scene apply "_s
               + (m_scene->currentIndex() < 0 ? blankVocabulary().scenes.first().name
                                              : inQuotes(m_scene->currentText()));
    case Kind::Move:
        return u"move %1 %2"_s.arg(inQuotes(m_blind->currentText()), value);
    case Kind::Analog:
        return u"analog %1 %2"_s.arg(m_subject->word(), value);
    case Kind::AllOff:
        return Script::printLine(Command(command::AllOff{m_board->currentData().toString()}),
                                 backend().workspace().vocabulary());
    case Kind::Alarm:
        return u"alarm "_s + inQuotes(m_words->text());
    case Kind::Repeat:
        return u"repeat "_s + value;
    case Kind::End:
        return u"end"_s;
    case Kind::Text:
        break;
    }
    return m_raw->text();
}

QString StepRow::compose() const
{
    const Vocabulary vocabulary = backend().workspace().vocabulary();
    const Result<Script::Statement> statement = Script::parseLine(typedText(), vocabulary);
    return m_lead
           + (statement && kind() != Kind::Text ? Script::printLine(*statement, vocabulary)
                                                : typedText())
           + m_tail;
}

Outcome StepRow::check()
{
    if (isRemark(text()))
        return Done();
    if (kind() == Kind::Scene && m_scene->currentIndex() < 0)
        return Error::badInput(tr("Choose a scene."));
    if (kind() == Kind::Move && m_blind->currentIndex() < 0)
        return Error::badInput(tr("Choose a blind. \"Add tiles\" on a page makes a new one."));
    if (kind() == Kind::Alarm && m_words->text().trimmed().isEmpty())
        return Error::badInput(tr("Say what the alarm is about."));
    // Parse the duration separately: in the whole line, part of it could be read as another relay.
    if (const Result<Millis> length = parsePositiveDuration(m_value->text());
        kind() == Kind::Pulse && !length && !m_value->text().trimmed().isEmpty())
        return length.error();
    if (Outcome waitable = kind() == Kind::WaitFor ? m_until.check(m_until.compose()) : Done();
        !waitable)
        return waitable;
    const Result<Script::Statement> statement =
        Script::parseLine(text().trimmed(), backend().workspace().vocabulary());
    if (!statement)
        return statement.error();
    if (const auto *command = std::get_if<Command>(&*statement)) {
        backend()
            .ask(request::Prepare{*command})
            .then(this, [this, asked = text()](const Result<Preparation> &prepared) {
                if (!prepared && text() == asked)
                    showWarning(prepared.error().message);
            });
    }
    return Done();
}

} // namespace relaydeck
