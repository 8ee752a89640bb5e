#pragma once

// The JSON keys of requests, their answers, and the station's status.

#include "app/backend/protocol/commandschema.h"
#include "app/backend/protocol/hostschema.h"
#include "app/backend/request.h"

namespace relaydeck::wire {

inline const char *keysOf(Coder & /*coder*/, ActivityKind * /*type*/)
{
    return "command pulse delay hold script sequence rule action scan due-off";
}

inline void describe(Fields &fields, ActivityInfo &value)
{
    fields("id", value.id);
    fields("kind", value.kind);
    fields("description", value.description);
    fields("owner", value.owner);
    fields("end", value.end);
    fields("line", value.line);
    fields("share", value.share);
    fields("client", value.client);
    fields("request", value.request);
    fields("isInherited", value.isInherited);
    fields("length", value.length);
    fields("round", value.round);
    fields("rounds", value.rounds);
    fields("isPassive", value.isPassive);
    fields("isOverdue", value.isOverdue);
}

inline void describe(Fields &fields, Alarm &value)
{
    fields("text", value.text);
    fields("boardToClear", value.boardToClear);
    fields("board", value.board);
    fields("channel", value.channel);
}

inline const char *keysOf(Coder & /*coder*/, Problem::Kind * /*type*/)
{
    return "rule sequence scene action";
}

inline void describe(Fields &fields, Problem &value)
{
    fields("kind", value.kind);
    fields("name", value.name);
    fields("message", value.message);
}

inline const char *keysOf(Coder & /*coder*/, Run::Result * /*type*/)
{
    return "running done skipped stopped failed unknown";
}

inline void describe(Fields &fields, Run &value)
{
    fields("start", value.start);
    fields("result", value.result);
    fields("reason", value.reason);
    fields("duration", value.duration);
    fields("isTest", value.isTest);
}

inline const char *keysOf(Coder & /*coder*/, RunRecord::Kind * /*type*/)
{
    return "rule sequence";
}

inline const char *keysOf(Coder & /*coder*/, RuleMemory::Passing * /*type*/)
{
    return "unknown not-run cut-short suspended halted over";
}

inline void describe(Fields &fields, RunRecord &value)
{
    fields("kind", value.kind);
    fields("name", value.name);
    fields("runs", value.runs);
    fields("lastDue", value.lastDue);
    fields("passing", value.memory.passing);
}

inline void describe(Fields &fields, StationStatus &value)
{
    fields("path", value.path);
    fields("host", value.host);
    fields("isBrief", value.isBrief);
    fields("isShuttingDown", value.isShuttingDown);
    fields("runsAutomation", value.runsAutomation);
    fields("clients", value.clients);
    fields("windows", value.windows);
    fields("servers", value.servers);
    fields("workspaceTrouble", value.workspaceTrouble);
    fields("warnings", value.warnings);
    fields("historyTrouble", value.historyTrouble);
    fields("latestAlarm", value.latestAlarm);
    fields("brokenRules", value.brokenRules);
    fields("mqtt", value.mqtt);
}

inline void describe(Fields &fields, HistoryQuery &value)
{
    fields("fromTime", value.filter.fromTime);
    fields("toTime", value.filter.toTime);
    fields("boardName", value.filter.board);
    fields("number", value.filter.number);
    fields("kinds", value.filter.kinds);
    fields("causes", value.filter.causes);
    fields("text", value.filter.text);
    fields("namedSubjects", value.filter.namedSubjects);
    fields("isNewestFirst", value.isNewestFirst);
    fields("afterRow", value.afterRow);
    fields("pageSize", value.pageSize);
}

inline void describe(Fields &fields, HistoryPage &value)
{
    fields("events", value.events);
    fields("next", value.next);
    fields("note", value.note);
}

inline void describe(Fields &fields, RelayUse &value)
{
    fields("boardName", value.board);
    fields("number", value.number);
    fields("name", value.name);
    fields("operations", value.operations);
    fields("timeOn", value.timeOn);
}

inline void describe(Fields &fields, HistorySize &value)
{
    fields("bytes", value.bytes);
    fields("defaultLimit", value.defaultLimit);
}

inline void describe(Fields &fields, UsbId &value)
{
    fields("vendor", value.vendor);
    fields("product", value.product);
}

inline const char *keysOf(Coder & /*coder*/, Medium * /*type*/)
{
    return "serial can hid";
}

inline void describe(Fields &fields, PortInfo &value)
{
    fields("path", value.path);
    fields("stablePath", value.stablePath);
    fields("description", value.description);
    fields("usbId", value.usbId);
    fields("medium", value.medium);
    fields("socketPath", value.socketPath);
    fields("obstacle", value.obstacle);
}

inline void describe(Fields &fields, Preparation::HeldBoard &value)
{
    fields("board", value.board);
    fields("message", value.message);
}

inline void describe(Fields &fields, Preparation &value)
{
    fields("held", value.held);
    fields("mayWait", value.mayWait);
}

inline const char *keysOf(Coder & /*coder*/, Request * /*type*/)
{
    return "execute run-script prepare watch join-board run-automation edit save save-copy stop "
           "cancel find-problems scan control-simulator forget-extremes want-frames read-events "
           "read-span read-relay-use read-history-size prune-history raise-window quit leave "
           "read-runs list-ports test-board at-login read-mqtt set-mqtt test-mqtt";
}

inline void describe(Fields &fields, request::Execute &value)
{
    fields("command", value.command);
    fields("skippedBoards", value.skippedBoards);
    fields("latestOn", value.latestOn);
}

inline void describe(Fields &fields, request::RunScript &value)
{
    fields("text", value.text);
    fields("board", value.board);
    fields("sequence", value.sequence);
    fields("offWhenStopped", value.offWhenStopped);
    fields("rule", value.rule);
    fields("isBareLine", value.isBareLine);
    fields("leavesOn", value.leavesOn);
}

inline void describe(Fields &fields, request::Prepare &value)
{
    fields("command", value.command);
    fields("script", value.script);
    fields("board", value.board);
    fields("claimsPorts", value.claimsPorts);
    fields("assume", value.assumption);
}

inline void describe(Fields &fields, request::Watch &value)
{
    fields("board", value.board);
}

inline void describe(Fields &fields, request::JoinBoard &value)
{
    fields("config", value.config);
    fields("folder", value.folder);
}

inline void describe(Fields &fields, request::RunAutomation &value)
{
    fields("resumes", value.resumes);
}

inline void describe(Fields &fields, request::ApplyEdit &value)
{
    fields("edit", value.edit);
    fields("atOnce", value.atOnce);
    fields("isUndoable", value.isUndoable);
}

inline void describe(Fields &fields, request::SaveCopy &value)
{
    fields("path", value.path);
    fields("boards", value.boards);
}

inline void describe(Fields &fields, request::Stop &value)
{
    fields("activity", value.activity);
}

inline void describe(Fields &fields, request::Cancel &value)
{
    fields("request", value.request);
    fields("isHangUp", value.isHangUp);
}

inline void describe(Fields &fields, request::ScanPort &value)
{
    fields("config", value.config);
    fields("folder", value.folder);
}

inline void describe(Fields &fields, request::TestBoard &value)
{
    fields("config", value.config);
    fields("folder", value.folder);
}

inline void describe(Fields &fields, request::ControlSimulator &value)
{
    fields("board", value.board);
    fields("line", value.line);
}

inline void describe(Fields &fields, request::ForgetExtremes &value)
{
    fields("board", value.board);
    fields("channel", value.channel);
}

inline void describe(Fields &fields, request::WantFrames &value)
{
    fields("wanted", value.wanted);
}

inline void describe(Fields &fields, request::ReadEvents &value)
{
    fields("query", value.query);
}

inline void describe(Fields &fields, request::ReadSpan &value)
{
    fields("from", value.from);
    fields("to", value.to);
    fields("points", value.points);
}

inline const char *keysOf(Coder & /*coder*/, Response * /*type*/)
{
    return "done board preparation problems page events relay-use history-size runs ports login "
           "mqtt";
}

inline const char *keysOf(Coder & /*coder*/, Progress * /*type*/)
{
    return "line-done scanned found edit-applied";
}

inline void describe(Fields &fields, LineDone &value)
{
    fields("command", value.command);
    fields("done", value.done);
}

inline void describe(Fields &fields, ScanProgress &value)
{
    fields("share", value.share);
}

inline void describe(Fields &fields, ScanFinding &value)
{
    fields("options", value.options);
    fields("detail", value.detail);
}

inline void describe(Fields &fields, EditApplied &value)
{
    fields("title", value.title);
    fields("difference", value.difference);
}

} // namespace relaydeck::wire
