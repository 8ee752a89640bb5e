#include "tests/plant/season.h"

#include "app/sim/simulatedtransport.h"
#include "app/workspace/privatefile.h"
#include "app/workspace/workspacefile.h"
#include "tests/support/files.h"

namespace relaydeck::test {
namespace {

/// The longest that a standby may take.
constexpr Millis takeOverDelay = 2s;
/// Relay 3 of each board is wired to nothing.
constexpr int spareRelay = 2;

ChannelList relayOf(const QString &job)
{
    return {{job == Owner::tank().name ? u"water"_s : u"heat"_s, RelayMask::only(0)}};
}

} // namespace

Season::Season(quint32 seed, Automatic automatic, const OutputBoard &water, const OutputBoard &heat)
    : m_automatic(automatic),
      m_random(seed),
      m_folder(scratchPattern()),
      m_plant(m_clock, m_folder.path(), water, heat, m_random)
{
    m_clock.setTimeZone("UTC");
    for (const Plant::Part part : {Plant::Water, Plant::Heat}) {
        connect(m_plant.board(part).simulator.get(), &Simulator::outputChanged, this,
                [this, part](const QString &change) {
                    if (!change.startsWith(u"relay %1"_s.arg(numberOf(spareRelay))))
                        log(u"    %1: %2"_s.arg(m_plant.board(part).entry.config.name, change));
                    if (m_hasInterlock && m_plant.isPumping() && m_plant.isWatering())
                        m_story.report(m_troubleCount, u"Pump and Valve are on together"_s);
                });
    }
    setUp();
}

Season::~Season()
{
    killStation();
    QFile::remove(PrivateFile{u"notify"_s, m_path}.path());
}

void Season::log(const QString &step)
{
    m_story.add(u"%1 [%2 %, %3 °C] %4"_s.arg(m_clock.wallTime().toString(u"HH:mm:ss"))
                    .arg(m_plant.level, 0, 'f', 0)
                    .arg(m_plant.air, 0, 'f', 1)
                    .arg(step));
}

void Season::setUp()
{
    WorkspaceConfig config;
    for (const Plant::Part part : Plant::parts) {
        BoardEntry &entry = config.boards.emplace_back(m_plant.board(part).entry);
        if (m_plant.board(part).kind.isWrittenWhole && roll(3) > 0)
            entry.config.assumption = Assumption::LastWritten;
    }
    if (!writeWorkspace(m_path, config.toJson()))
        qFatal("Cannot write the workspace.");
    startServing();
    m_clock.advance(5s);
    m_serve->ask(request::AddTarget{{u"Phone"_s, u"http://phone.invalid/"_s}});
    giveStartingStates();

    m_valveSetup = static_cast<ValveSetup>(roll(3));
    QList<Rule> rules = rulesFor(m_valveSetup);
    if (m_automatic == Automatic::ByControllers) {
        setUpControllers();
    } else {
        rules += rulesFor(Owner::tank(), static_cast<LevelSetup>(roll(4)));
        rules += rulesFor(Owner::room(), static_cast<LevelSetup>(roll(3)));
    }
    for (const Rule &rule : rules) {
        edit(edit::Put<Rule>{{}, rule});
        m_setup += u"%1: %2\n"_s.arg(rule.when, rule.script.simplified());
    }
    m_clock.advance(1s);
}

void Season::setUpControllers()
{
    for (const Job &job : {Owner::tank(), Owner::room()}) {
        const edit::PutController put = controllerFor(job);
        edit(put);
        m_setup += u"%1 while %2\n"_s.arg(job.relay, put.item.conditions.first());
    }
    m_hasInterlock = roll(3) > 0;
    if (m_hasInterlock) {
        edit(edit::Put<Interlock>{{}, {u"One pipe"_s, u"Pump, Valve"_s}});
        m_setup += u"Pump or Valve\n"_s;
    }
}

void Season::startStation()
{
    if (m_station)
        return;
    log(u"the station starts"_s);
    m_station = std::make_unique<Station>(m_clock);
    m_station->boards().ports().setTransportFactory([this](const QString &port, Simulator *) {
        return std::make_unique<SimulatedTransport>(
            *m_plant.board(Plant::parts.at(port.back().digitValue())).simulator);
    });
    m_station->alarms().messenger().setDelivery([this](const Parcel &parcel) {
        for (const QString &line : QString::fromUtf8(parcel.body).split(u'\n')) {
            log(u"  sent: "_s + line);
            m_owner.noteMessage(line);
        }
        return Future<Receipt>::ready({});
    });
    if (!m_station->open(m_path))
        qFatal("The workspace does not open.");
}

// As a client of the standby's station, if that still runs.
void Season::startServing()
{
    if (m_serve)
        return;
    startStation();
    m_serve = std::make_unique<LocalBackend>(*m_station, Client());
    m_serve->ask(request::RunAutomation());
}

void Season::killStation()
{
    m_station.reset();
    m_serve.reset();
}

void Season::edit(const Edit &edit)
{
    const Reply edited = m_serve->ask(request::ApplyEdit{edit});
    m_clock.advanceUntil([&edited] { return edited.isFinished(); });
    if (!edited.result())
        qFatal("An edit was refused: %s", qPrintable(edited.result().error().message));
}

void Season::giveStartingStates()
{
    for (const Board *board : m_serve->boards()) {
        if (board->traits().needsRelayState)
            m_serve->execute(command::Set{{{board->id()}}});
    }
    if (m_hasInterlock && isValveUnknown())
        m_serve->execute(command::Switch{{{u"water"_s, RelayMask::only(1)}}, false});
}

bool Season::isValveUnknown() const
{
    return m_plant.board(Plant::Water).kind.isBlind
           && !m_serve->findBoard(u"water"_s)->state().relay(1).isKnown();
}

void Season::seeTo(const QString &job)
{
    log(u"the owner sees to "_s + job);
    const bool isExpected =
        std::exchange(m_wellWasDry, false) || (m_hasInterlock && isValveUnknown())
        || std::ranges::any_of(
            m_serve->workspace().config().boards, [this](const BoardEntry &board) {
                return board.config.assumption == Assumption::Nothing && board.config.id != u"level"
                       && m_serve->findBoard(board.config.id)->traits().needsRelayState;
            });
    m_callOuts += isExpected ? 0 : 1;
    m_serve->ask(request::Acknowledge());
    giveStartingStates();
    if (m_automatic == Automatic::ByControllers)
        m_serve->execute(command::Auto{relayOf(job)});
    else
        edit(edit::EnableRule{job, true});
}

void Season::pass(Millis time, bool isCalm)
{
    for (const Instant end = m_clock.now() + time; m_clock.now() < end && breach().isEmpty();) {
        m_clock.advance(Plant::step);
        m_plant.flow();
        const Owner::Verdict verdict =
            m_owner.look({.computerRuns = m_computerRuns,
                          .valveIsUnwatched = m_valveSetup == ValveSetup::TwoRules && !m_serve,
                          .pumpMustWait = m_hasInterlock && m_plant.isWatering(),
                          .automationRuns = m_serve != nullptr,
                          .isCalm = isCalm});
        if (!verdict.breach.isEmpty())
            m_story.report(m_troubleCount, verdict.breach);
        else if (!verdict.stalledJob.isEmpty())
            seeTo(verdict.stalledJob);
    }
}

Millis Season::anyLength()
{
    return Millis(roll(std::array{2'000, 15'000, 60'000, 400'000}.at(roll(4))));
}

void Season::run(Millis length)
{
    QList<Trouble> troubles{&Season::unplug,
                            &Season::unplug,
                            &Season::cutABoardsPower,
                            &Season::silenceABoard,
                            &Season::spoilAReading,
                            &Season::spoilAReading,
                            &Season::kill,
                            &Season::kill,
                            &Season::cutTheComputersPower,
                            &Season::setTheClock,
                            &Season::editTheWorkspace,
                            &Season::floodABoard,
                            &Season::dryTheWell};
    if (m_automatic == Automatic::ByControllers)
        troubles += QList<Trouble>(3, &Season::switchByHand);

    for (const Instant end = m_clock.now() + length; m_clock.now() < end && breach().isEmpty();) {
        QList<std::function<void()>> endings;
        for (int together = roll(3) == 0 ? 2 : 1; together > 0; --together) {
            ++m_troubleCount;
            endings.append((this->*troubles.at(roll(static_cast<int>(troubles.size()))))());
            pass(anyLength(), false);
        }
        for (const std::function<void()> &ending : std::as_const(endings))
            ending();
        log(u"the trouble ends"_s);
        pass(Millis(roll(200'000)), true);
    }
}

std::function<void()> Season::unplug()
{
    const Plant::Part part = anyPart();
    log(u"unplugged: "_s + m_plant.board(part).entry.config.name);
    m_plant.control(part, u"unplug"_s);
    return [this, part] { m_plant.control(part, u"replug"_s); };
}

std::function<void()> Season::cutABoardsPower()
{
    const Plant::Part part = anyPart();
    log(u"power cut: "_s + m_plant.board(part).entry.config.name);
    m_plant.setPower(part, false);
    return [this, part] { m_plant.setPower(part, true); };
}

std::function<void()> Season::silenceABoard()
{
    const Plant::Part part = anyPart();
    const Plant::Board &board = m_plant.board(part);
    if (board.kind.isBlind)
        return unplug();
    const QString fault =
        board.kind.type == u"modbus" && roll(2) == 0 ? u"fault busy"_s : u"fault silence"_s;
    log(u"%1: %2"_s.arg(fault, board.entry.config.name));
    m_plant.control(part, fault);
    return [this, part, fault] { m_plant.control(part, fault + u" off"_s); };
}

std::function<void()> Season::spoilAReading()
{
    const Plant::Part part =
        m_plant.canFail(Plant::Level) && roll(2) == 0 ? Plant::Level : Plant::Climate;
    const bool refuses = roll(2) == 0;
    log((refuses ? u"refusing: "_s : u"broken: "_s) + m_plant.board(part).entry.config.name);
    m_plant.setSensor(part, refuses ? Plant::Sensor::Refusing : Plant::Sensor::Broken);
    return [this, part] { m_plant.setSensor(part, Plant::Sensor::Good); };
}

std::function<void()> Season::kill()
{
    if (!m_station)
        return [] {};
    log(u"the station is killed"_s);
    const bool hasStandby = m_station->dueOffs().needsSuccessor();
    killStation();
    pass(takeOverDelay, false);
    if (hasStandby)
        startStation();
    return [this] {
        if (m_computerRuns)
            startServing();
    };
}

std::function<void()> Season::cutTheComputersPower()
{
    const bool boardsToo = roll(2) == 0;
    log(boardsToo ? u"power cut: everything"_s : u"power cut: the computer"_s);
    killStation();
    m_computerRuns = false;
    for (const Plant::Part part : Plant::parts)
        m_plant.setPower(part, m_plant.board(part).hasPower && !boardsToo);
    m_clock.reboot();
    return [this] {
        for (const Plant::Part part : Plant::parts)
            m_plant.setPower(part, true);
        m_computerRuns = true;
        startServing();
    };
}

std::function<void()> Season::setTheClock()
{
    const int seconds = roll(3 * 3600) - 3600;
    log(u"the clock is set by %1 s"_s.arg(seconds));
    m_clock.setWallTime(m_clock.wallTime().addSecs(seconds).toString(Qt::ISODate));
    return [] {};
}

std::function<void()> Season::editTheWorkspace()
{
    if (!m_serve)
        return [] {};
    const Workspace workspace = m_serve->workspace();
    const QString suffix = u" %1"_s.arg(m_troubleCount);
    const int choice = roll(3);
    log(u"edit %1"_s.arg(choice));
    if (choice == 0) {
        edit(edit::RenameChannel{u"water"_s, ChannelId::relay(roll(2)), u"Output no"_s + suffix});
    } else if (choice == 1) {
        // Another spelling of its port connects the board anew.
        BoardConfig config = workspace.config().boards.at(anyPart()).config;
        const QString digit = config.port.back();
        config.port = config.port.contains(u"/other/")
                          ? config.port.remove(u"/other"_s)
                          : config.port.chopped(1) + u"other/"_s + digit;
        edit(edit::ChangeBoard{config.id, config});
    } else if (m_automatic == Automatic::ByControllers) {
        Controller controller = workspace.automation().controllers.at(roll(2));
        controller.leastOff = 1s * roll(40);
        edit(edit::PutController{controller.name, controller});
    } else {
        Rule rule = *findNamed(workspace.automation().rules,
                               (roll(2) == 0 ? Owner::tank() : Owner::room()).name);
        const QString pause = u"\nwait 1ms"_s;
        rule.script = rule.script.endsWith(pause) ? rule.script.remove(pause) : rule.script + pause;
        edit(edit::Put<Rule>{rule.name, rule});
    }
    return [] {};
}

std::function<void()> Season::floodABoard()
{
    const Plant::Part part = roll(2) == 0 ? Plant::Water : Plant::Heat;
    const QString &board = m_plant.board(part).entry.config.id;
    log(u"a burst of commands: "_s + board);
    for (int count = 0; m_serve && count < 200; ++count)
        m_serve->execute(command::Switch{{{board, RelayMask::only(spareRelay)}}, count % 2 == 0});
    return [this, board] {
        const Reply last =
            m_serve ? m_serve->execute(command::Status{board}) : Reply::ready(Done());
        while (!last.isFinished() && breach().isEmpty())
            pass(Plant::step, false);
    };
}

std::function<void()> Season::dryTheWell()
{
    log(u"the well runs dry"_s);
    m_plant.isWellDry = m_wellWasDry = true;
    return [this] { m_plant.isWellDry = false; };
}

std::function<void()> Season::switchByHand()
{
    if (!m_serve)
        return [] {};
    const Job job = roll(2) == 0 ? Owner::tank() : Owner::room();
    const bool on = roll(2) == 0;
    const bool isStated = roll(2) == 0;
    const Millis length = isStated ? 10s + 1s * roll(200) : overrideTime;
    log(u"%1 %2 by hand, for %3 s"_s.arg(job.relay, on ? u"on"_s : u"off"_s).arg(length / 1s));
    const Reply reply = isStated
                            ? m_serve->execute(command::Override{relayOf(job.name), on, length})
                            : m_serve->execute(command::Switch{relayOf(job.name), on});
    m_owner.noteOverride(job, {.on = on, .end = m_clock.now() + length});
    while (!reply.isFinished() && breach().isEmpty())
        pass(Plant::step, false);
    m_owner.noteOverride(job, {on, m_clock.now() + length, reply.isFinished() && reply.result()});
    return [] {};
}

} // namespace relaydeck::test
