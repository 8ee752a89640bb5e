#include "app/cli/help.h"

#include "app/boards/boardflags.h"

namespace relaydeck {

QString commandLineHelp()
{
    return Text::tr(R"(Usage: relaydeck-cli [OPTION]... COMMAND
Switches and reads relay boards. Options may stand before or after the command.

Commands:
  status                read and print everything; switches nothing
  get [input|analog-in|analog-out] CHANNEL
                        print only on, off or the number; unknown with exit code 3
  on RELAYS, off RELAYS, toggle RELAYS
                        switch, and wait until the board has confirmed
  set RELAYS, set none  switch these relays on and all others off
  pulse RELAYS [DURATION]
                        on, then off; without a duration, for the board's stored delay
  hold RELAYS [--timeout DURATION]
                        on only while this command runs; it keeps renewing the board's timer
  analog OUTPUTS LEVEL  as in: analog 2 7.5V, analog 2 12mA, analog 2 75%, analog all 0
  all-off               every output off; cancels timers and sequences; takes --pause-rules
  assume off|last       declare the outputs of a board that cannot be read; for scripts
  config [KEY [VALUE]]  list the settings, read one, or write one and read it back
  settings save FILE, settings compare FILE, settings load FILE
                        save a board's settings; list the differences; write the differences
  settings copy FROM-BOARD TO-BOARD
                        write the settings that differ
  do ACTION [--yes]     run one of the board's actions, such as factory-reset
  send HEX... --yes     a raw frame; the checksum is filled in
  watch [--frames] [--record FILE]
                        print events as they happen, until interrupted
  run FILE, run -       a script: one command a line, with # comments, "wait DURATION", wait-for,
                        and "repeat N" ... "end"; all is checked before anything switches; if it
                        is cut short, the offs further down are still sent
  wait-for TRIGGER [--timeout DURATION]
                        wait until the trigger is true, if it is not yet; exit code 1 on timeout
  scan                  with --type and --port: list the addresses that answer on the port
  ports                 list ports and what was recognised; switches nothing
  diagnose              versions, ports and a read-only exchange with each board, for a bug report
  decode --type TYPE HEX..., decode FILE
                        explain frames or a capture; needs no board

The workspace:
  add NAME              add the board that --type and --port describe
  remove NAME           remove a board
  list                  the boards, with their types and ports; opens none
  change-port PORT      move a board to another port; its names are kept
  swap-ports BOARD BOARD
                        give each of two boards the other's port
  accept-board NAME     take the board that is now on its port for this one
  rename [input|analog-in|analog-out] CHANNEL NAME
                        name a relay, or another channel
  history [--since DURATION] [--csv] [--use]
                        past events; with --use, each relay's operations and time on
  history limit [SIZE]  the history's size and its limit; a SIZE such as 2GB sets the limit
  interlock add NAME RELAYS [--dead-time DURATION], interlock remove NAME, interlock list
                        at most one of these relays is on
  lock RELAYS, unlock RELAYS
                        no command but all-off switches a locked relay
  limit RELAYS DURATION, limit RELAYS none
                        switch these relays off when they have been on for that long
  check                 check the workspace and its rules, sequences and scenes; opens no port

Automation:
  rule add NAME --when TRIGGER --do LINE... [--if CONDITION]... [--again MODE] [--leave-on]
                        --do once for each line of its script; MODE is restart, ignore or queue
  rule remove NAME, rule enable NAME, rule disable NAME
                        remove a rule, or turn it on or off
  rule test NAME        run its script now, whatever its conditions
  rules list            each rule with its state, its next run and its last result
  rules pause, rules resume
                        stop all rules from firing, or let them fire again
  sequence add NAME FILE [--leave-on], sequence run NAME, sequence remove NAME, sequence list
                        stored scripts; FILE may be -
  scene save NAME [--only RELAYS], scene apply NAME, scene remove NAME, scene list
                        stored states of the outputs; with --only, the others are left alone
  location LATITUDE LONGITUDE, location none
                        for sunrise and sunset, as in: location 33.9S 151.2E
  at-login [on|off]     start "serve" for this workspace at log-in, as a systemd user unit

The station:
  serve                 run the workspace, its rules and its history, with no window
  activities            list running pulses, scripts and rules, and the offs that are due
  stop ID               stop one activity, and send its due offs
  quit                  end the workspace's station cleanly, in whichever program it runs
  attach [--start]      join standard input and output to the running station

MQTT and Home Assistant:
  mqtt set URL [--user NAME] [--password-file FILE] [--ca FILE] [--node NODE] [--read-only]
                        turn the bridge on; URL is mqtt://HOST[:PORT] or mqtts://HOST[:PORT].
                        Rarely: --discovery-prefix TOPIC, --birth-topic TOPIC
  mqtt test URL         with the same flags: connect once, and store nothing
  mqtt status, mqtt off say whether the bridge is connected, or why not; turn the bridge off

RELAYS is 3, 1,3, 1-4, all, a name such as Pump, or Bench/3.
A DURATION is 250ms, 5s, 1.5s, 2min, 2 hrs, 1h30 or 1:30:00.

A TRIGGER is like: input Door on, relay Pump on for 5min, analog Tank below 20%, offline Bench,
at 06:30 mon-fri, at sunset -30min, every 15min. A CONDITION is like: relay Pump off,
analog Tank above 5V, online Bench, between 22:00 and 06:00.

Options:
  --board NAME          a board of the workspace; not needed if it has only one
  --workspace FILE      use this workspace instead of the default one
  --ssh HOST            use the station on that computer; --workspace is then a path there
%1  --after DURATION      with on or off: switch after this delay
  --leave-on            a rule, sequence or script that is cut short leaves its relays as they are
  --yes                 agree to what a setting or an action warns of
  --json                print one JSON object; with watch, one a line
  --help, --version     print this, or the version

Exit codes:
  0                     done, and confirmed as far as the board can
  1                     the board refused the command, wait-for timed out, or the output could not be written
  2                     bad input; nothing was sent
  3                     no port, or no answer
  4                     refused for safety

Examples:
  relaydeck-cli --type k8090 --port sim status
  relaydeck-cli --type k8090 --port /dev/ttyACM0 pulse 1,3 2min
  relaydeck-cli --type k8090 --port /dev/ttyACM0 config button.3.mode momentary)")
        .arg(boardFlagsHelp());
}

} // namespace relaydeck
