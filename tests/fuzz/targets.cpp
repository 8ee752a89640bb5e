#include "tests/fuzz/targets.h"

namespace relaydeck::fuzz {

const QMap<QString, Target> &targets()
{
    static const QMap<QString, Target> all{
        {u"k8090"_s, std::bind_front(feedBoard, u"k8090"_s)},
        {u"relay55"_s, std::bind_front(feedBoard, u"relay55"_s)},
        {u"bv4111"_s, std::bind_front(feedBoard, u"bv4111"_s)},
        {u"loxone"_s, std::bind_front(feedBoard, u"loxone-extension"_s)},
        {u"modbus"_s, std::bind_front(feedBoard, u"modbus"_s)},
        {u"lcus"_s, std::bind_front(feedBoard, u"lcus"_s)},
        {u"hidrelay"_s, std::bind_front(feedBoard, u"hidrelay"_s)},
        {u"slcan"_s, feedSlcan},
        {u"models"_s, feedModel},
        {u"language"_s, feedLanguage},
        {u"commands"_s, feedCommands},
        {u"workspace"_s, feedWorkspace},
        {u"capture"_s, feedCapture},
        {u"journal"_s, feedJournal},
        {u"runs"_s, feedRuns},
        {u"device"_s, feedDevice},
        {u"settings"_s, feedSettings},
        {u"station"_s, feedStationSocket},
        {u"client"_s, feedClient},
        {u"mqtt"_s, feedMqtt},
    };
    return all;
}

} // namespace relaydeck::fuzz
