// What stands in files: scripts, workspaces, captures, the journal and the latest runs.

#include "app/backend/localbackend.h"
#include "app/boards/declarations.h"
#include "app/boards/devices/devicefile.h"
#include "app/boards/registry.h"
#include "app/command/parser.h"
#include "app/command/printer.h"
#include "app/command/sentence.h"
#include "app/command/when.h"
#include "app/command/whentext.h"
#include "app/core/duration.h"
#include "app/core/levels.h"
#include "app/core/textfile.h"
#include "app/record/capture.h"
#include "app/record/hex.h"
#include "app/report/json.h"
#include "app/report/plaintext.h"
#include "app/sim/simulator.h"
#include "app/station/journal.h"
#include "app/station/runsfile.h"
#include "app/station/station.h"
#include "app/workspace/settingsfile.h"
#include "app/workspace/workspacefile.h"
#include "tests/fuzz/sandbox.h"
#include "tests/fuzz/targets.h"
#include "tests/support/manualclock.h"

#include <QJsonDocument>

namespace relaydeck::fuzz {

namespace {

Result<QString> textOf(const QByteArray &input)
{
    const Result<QString> decoded = decodeText(input);
    require(!decoded || decoded->isValidUtf16(), "decoded text is whole characters");
    return decoded;
}

void checkValue(const QString &text)
{
    if (const Result<Millis> duration = parseDuration(text)) {
        const Result<Millis> again = parseDuration(formatDuration(*duration));
        require(*duration >= 0ms && again && *again == *duration, "a duration reads back");
    }
    if (const Result<double> volts = parseLevel(text, {}))
        require(*volts >= 0 && *volts < 10.001, "a voltage is in range");
    for (const BoardType &type : wiredBoardTypes()) {
        std::ignore = explainText(text, type);
        for (const Setting &option : type.options) {
            if (const Result<QString> tidy = option.tidy ? option.tidy(text) : Error::badInput({}))
                require(*option.tidy(*tidy) == *tidy, "a text option reads back");
            if (const Result<qint64> value = option.parse(text))
                require(*option.parse(option.format(*value)) == *value, "an option reads back");
        }
    }
}

void checkWhen(const QString &text, const Vocabulary &vocabulary, WhenRole role)
{
    const Result<When> when = parseWhen(text, vocabulary, role);
    if (!when)
        return;
    const Result<When> again = parseWhen(printWhen(*when, vocabulary), vocabulary, role);
    require(again && *again == *when, "a printed trigger reads back");
    require(!triggerInWords(*when, vocabulary.catalog).isEmpty(), "a trigger can be put in words");
    const QDateTime now = utcFromMillis(1'800'000'000'000);
    const QDateTime next = nextFiring(*when, now, {QTimeZone::utc(), Location{69.6, 18.9}});
    require(!next.isValid() || next > now, "the next firing is in the future");
}

} // namespace

void feedLanguage(const QByteArray &input)
{
    const Result<QString> text = textOf(input);
    if (!text)
        return;
    checkValue(text->section(u'\n', 0, 0));
    const QList<Catalog::Channel> channels{
        {u"Pump"_s}, {u"Pump 2"_s}, {u"Pump, left"_s},
        {u"left"_s}, {u"In/Out"_s}, {u"Valve #3"_s, {{-20, 60, u"°C"_s}}}};
    static const Catalog catalog({{u"Bench"_s,
                                   {{ChannelKind::Relay, channels},
                                    {ChannelKind::AnalogOutput, channels.first(2)},
                                    {ChannelKind::AnalogInput, channels}}},
                                  {u"In"_s, {{ChannelKind::Relay, {{u"Out"_s}, {u"Pump"_s}}}}}});
    const Vocabulary vocabulary{catalog, u"Bench"_s, {{u"Night"_s}, {u"Night #2"_s}}};
    for (const WhenRole role : {WhenRole::Trigger, WhenRole::Condition})
        checkWhen(text->section(u'\n', 0, 0), vocabulary, role);
    const Result<Script> script = Script::parse(*text, vocabulary);
    if (!script)
        return;
    require(script->stepCount() >= double(script->lines.size()), "every line is a step");
    for (const Script::Line &line : script->lines) {
        const QString printed = Script::printLine(line.statement, vocabulary);
        const Result<Script::Statement> again = Script::parseLine(printed, vocabulary);
        require(again && Script::printLine(*again, vocabulary) == printed,
                "a printed line reads back");
    }
    require(!scriptInWords(*script, vocabulary).isEmpty(), "a script can be put in words");
}

void feedCommands(const QByteArray &input)
{
    const Result<QString> text = textOf(input);
    if (!text)
        return;
    Sandbox sandbox;
    LocalBackend backend(sandbox.station, {});
    backend.edit(edit::AddBoard{{u"Plant"_s, u"loxone-extension"_s, simulatedPort}});
    for (const QString &line : text->split(u'\n').mid(0, 4)) {
        std::ignore = parseWhen(line, backend.workspace().vocabulary());
        backend.ask(request::ControlSimulator{u"plant"_s, line});
    }
    const Reply reply = backend.ask(request::RunScript{*text, u"bench"_s});
    int steps = 0;
    sandbox.clock.advanceUntil([&] { return reply.isFinished() || ++steps > 300; }, 5s);
}

void feedWorkspace(const QByteArray &input)
{
    const Result<QString> text = textOf(input);
    const Result<WorkspaceFile> file = text ? parseWorkspace(*text) : text.error();
    const Result<WorkspaceConfig> setup =
        file ? WorkspaceConfig::fromJson(file->json) : file.error();
    if (!setup)
        return;
    const QJsonObject saved = setup->toJson();
    const Result<WorkspaceConfig> again =
        WorkspaceConfig::fromJson(merged(WorkspaceConfig().toJson(), saved, file->json).toObject());
    require(bool(again), "what was saved opens");
    require(WorkspaceConfig::fromJson(saved)->toJson() == saved, "a workspace reads back");

    // Whatever was in it, an accepted edit leaves a workspace that opens.
    const Result<Workspace> workspace = Workspace::from(*setup);
    for (const BoardEntry &board :
         workspace ? workspace->config().boards.mid(0, 2) : QList<BoardEntry>()) {
        for (const Edit &change :
             QList<Edit>{edit::RenameChannel{board.config.id, ChannelId::relay(0), u"Pump, left"_s},
                         edit::RemoveBoard{board.config.id}}) {
            const Result<Edited> edited = applyEdit(*workspace, change);
            require(!edited
                        || Workspace::from(
                            *WorkspaceConfig::fromJson(edited->workspace.config().toJson())),
                    "an edited workspace opens");
            if (!edited)
                continue;
            const Result<WorkspaceConfig> undone =
                Difference::between(*workspace, edited->workspace)
                    .reversed()
                    .appliedTo(edited->workspace);
            require(undone && undone->toJson() == workspace->config().toJson(),
                    "an edit can be undone");
        }
    }
}

void feedCapture(const QByteArray &input)
{
    const Result<QString> text = textOf(input);
    const Result<Capture> capture = text ? parseCapture(*text) : text.error();
    for (const Traffic &traffic : capture ? capture->frames : QList<Traffic>())
        require(!trafficText(traffic).isEmpty() && !toJson(traffic).isEmpty(),
                "a frame can be shown");
}

void feedJournal(const QByteArray &input)
{
    const test::ManualClock clock;
    const Result<QList<DueOff>> offs = Journal::parse(input, clock);
    if (!offs)
        return;
    const Result<QList<DueOff>> again = Journal::parse(Journal::format(*offs, clock), clock);
    require(again && again->size() == offs->size(), "a journal reads back");
    for (const DueOff &off : *offs)
        require(off.outputs.any(), "every recovered off has an output");
}

void feedRuns(const QByteArray &input)
{
    const auto now = RunsFile::Moment::of(test::ManualClock());
    const Result<RunsFile> runs = RunsFile::parse(input, now);
    if (!runs)
        return;
    const Result<RunsFile> again = RunsFile::parse(runs->format(now), now);
    require(again && again->records.size() == runs->records.size(), "the runs read back");
}

void feedDevice(const QByteArray &input)
{
    const Result<DeviceFile> file = parseDeviceFile(QString::fromUtf8(input));
    if (!file)
        return;
    const Result<DeviceFile> again = findDevice(file->stored);
    require(again && again->stored == file->stored, "a device file is stored as it was read");
    const Result<BoardKind> kind = BoardKind::of(
        {.type = file->type, .port = simulatedPort, .options = {{deviceKey, file->stored}}});
    if (!kind)
        return;
    Declarations::of(*kind);
    const std::unique_ptr<Firmware> firmware = kind->type->makeFirmware(kind->options);
    firmware->advanceTo(Instant(24h));
    firmware->receive(input.right(64));
    for (const serial::Dialect &dialect : file->dialects)
        serial::match(dialect.read.reply, input.right(16), {});
}

void feedSettings(const QByteArray &input)
{
    if (const Result<SavedSettings> saved = SavedSettings::parse(QString::fromUtf8(input)))
        require(!saved->type.isEmpty() && !saved->values.isEmpty(),
                "saved settings have a type and a value");
}

} // namespace relaydeck::fuzz
