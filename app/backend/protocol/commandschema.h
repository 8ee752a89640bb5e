#pragma once

// The JSON keys of commands and edits.

#include "app/backend/protocol/boardschema.h"
#include "app/workspace/edit.h"

namespace relaydeck::wire {

inline void describe(Fields &fields, BoardChannels &value)
{
    fields("board", value.board);
    fields("numbers", value.channels);
}

inline void describe(Fields &fields, std::pair<QString, QString> &value)
{
    fields("key", value.first);
    fields("value", value.second);
}

inline const char *keysOf(Coder & /*coder*/, Command * /*type*/)
{
    return "status switch toggle set pulse hold apply-scene analog all-off assume read-settings "
           "write-settings perform send-raw";
}

inline void describe(Fields &fields, command::Status &value)
{
    fields("board", value.board);
}

inline void describe(Fields &fields, command::Switch &value)
{
    fields("relays", value.relays);
    fields("on", value.on);
    fields("after", value.after);
}

inline void describe(Fields &fields, command::Toggle &value)
{
    fields("relays", value.relays);
}

inline void describe(Fields &fields, command::Set &value)
{
    fields("relays", value.relays);
}

inline void describe(Fields &fields, command::Pulse &value)
{
    fields("relays", value.relays);
    fields("length", value.length);
}

inline void describe(Fields &fields, command::Hold &value)
{
    fields("relays", value.relays);
    fields("timeout", value.timeout);
}

inline void describe(Fields &fields, command::ApplyScene &value)
{
    fields("scene", value.scene);
}

inline void describe(Fields &fields, command::Analog &value)
{
    fields("outputs", value.outputs);
    fields("levels", value.levels);
}

inline void describe(Fields &fields, command::AllOff &value)
{
    fields("board", value.board);
}

inline void describe(Fields &fields, command::Assume &value)
{
    fields("board", value.board);
    fields("assume", value.assumption);
}

inline void describe(Fields &fields, command::ReadSettings &value)
{
    fields("board", value.board);
    fields("key", value.key);
}

inline void describe(Fields &fields, command::WriteSettings &value)
{
    fields("board", value.board);
    fields("changes", value.changes);
    fields("agreed", value.agreed);
}

inline void describe(Fields &fields, command::Perform &value)
{
    fields("board", value.board);
    fields("action", value.action);
    fields("arguments", value.arguments);
    fields("agreed", value.agreed);
}

inline void describe(Fields &fields, command::SendRaw &value)
{
    fields("board", value.board);
    fields("hex", value.hex);
    fields("agreed", value.agreed);
}

inline void describe(Fields &fields, Interlock &value)
{
    fields("name", value.name);
    fields("relays", value.relays);
    fields("deadTime", value.deadTime);
}

inline void describe(Fields &fields, Scene::Part &value)
{
    fields("name", value.board);
    fields("on", value.on);
    fields("levels", value.levels);
    fields("only", value.only);
    fields("onlyAnalog", value.onlyAnalog);
}

inline void describe(Fields &fields, Scene &value)
{
    fields("name", value.name);
    fields("boards", value.parts);
}

inline void describe(Fields &fields, Sequence &value)
{
    fields("name", value.name);
    fields("script", value.script);
    fields("offWhenStopped", value.offWhenStopped);
}

inline const char *keysOf(Coder & /*coder*/, Rule::Again * /*type*/)
{
    return "queue restart ignore";
}

inline void describe(Fields &fields, Rule &value)
{
    fields("name", value.name);
    fields("when", value.when);
    fields("script", value.script);
    fields("enabled", value.enabled);
    fields("again", value.again);
    fields("if", value.conditions);
    fields("offWhenStopped", value.offWhenStopped);
}

inline const char *keysOf(Coder & /*coder*/, Edit * /*type*/)
{
    return "add-board change-board remove-board rename-channel set-preferences put-interlock "
           "put-scene put-sequence put-rule remove set-actions pause-rules set-history-limits "
           "set-locked set-limit enable-rule set-location restore set-favourites swap-ports "
           "accept-board";
}

inline void describe(Fields &fields, edit::AddBoard &value)
{
    fields("config", value.config);
}

inline void describe(Fields &fields, edit::ChangeBoard &value)
{
    fields("board", value.board);
    fields("config", value.config);
}

inline void describe(Fields &fields, edit::SwapPorts &value)
{
    fields("board", value.board);
    fields("other", value.other);
}

inline void describe(Fields &fields, edit::AcceptBoard &value)
{
    fields("board", value.board);
}

inline void describe(Fields &fields, edit::RemoveBoard &value)
{
    fields("board", value.board);
}

inline void describe(Fields &fields, edit::RenameChannel &value)
{
    fields("board", value.board);
    fields("channel", value.channel);
    fields("name", value.name);
}

inline void describe(Fields &fields, edit::SetPreferences &value)
{
    fields("board", value.board);
    fields("channel", value.channel);
    fields("preferences", value.preferences);
}

template <typename Item>
void describe(Fields &fields, edit::Put<Item> &value)
{
    fields("oldName", value.oldName);
    fields("item", value.item);
}

inline const char *keysOf(Coder & /*coder*/, edit::Remove::Kind * /*type*/)
{
    return "interlock scene sequence rule";
}

inline void describe(Fields &fields, edit::Remove &value)
{
    fields("kind", value.kind);
    fields("name", value.name);
}

inline void describe(Fields &fields, edit::SetActions &value)
{
    fields("onStart", value.onStart);
    fields("onQuit", value.onQuit);
}

inline void describe(Fields &fields, edit::PauseRules &value)
{
    fields("paused", value.paused);
}

inline void describe(Fields &fields, edit::SetHistoryLimits &value)
{
    fields("days", value.days);
    fields("size", value.size);
}

inline void describe(Fields &fields, edit::SetLocked &value)
{
    fields("relays", value.relays);
    fields("locked", value.locked);
}

inline void describe(Fields &fields, edit::SetLimit &value)
{
    fields("relays", value.relays);
    fields("limit", value.limit);
}

inline void describe(Fields &fields, edit::EnableRule &value)
{
    fields("name", value.name);
    fields("enabled", value.enabled);
}

inline void describe(Fields &fields, Location &value)
{
    fields("latitude", value.latitude);
    fields("longitude", value.longitude);
}

inline void describe(Fields &fields, edit::SetLocation &value)
{
    fields("location", value.location);
}

inline const char *keysOf(Coder & /*coder*/, Favourite::Kind * /*type*/)
{
    return "channel scene sequence";
}

inline void describe(Fields &fields, Favourite &value)
{
    fields("kind", value.kind);
    fields("id", value.id);
    fields("channel", value.channel);
}

inline void describe(Fields &fields, edit::SetFavourites &value)
{
    fields("favourites", value.favourites);
}

inline void describe(Fields &fields, Difference::Change &value)
{
    fields("path", value.path);
    fields("place", value.place);
    fields("from", value.from);
    fields("to", value.to);
}

inline void describe(Fields &fields, Difference &value)
{
    fields("changes", value.changes);
    fields("namesFrom", value.namesFrom);
    fields("namesTo", value.namesTo);
}

inline void describe(Fields &fields, edit::Restore &value)
{
    fields("difference", value.difference);
}

} // namespace relaydeck::wire
