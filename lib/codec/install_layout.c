#include "lib/codec/install_layout.h"

static const struct field_layout layouts[FIELD_COUNT] = {
    [FIELD_PACKAGE] = {"package AID", FIELD_COMMAND, 0, 1},
    [FIELD_CLASS] = {"class AID", FIELD_COMMAND, 0, 1},
    [FIELD_INSTANCE] = {"instance AID", FIELD_COMMAND, 0, 1},
    [FIELD_PRIVILEGES] = {"privileges", FIELD_COMMAND, 0, 1},
    [FIELD_PARAMETERS] = {"parameter field", FIELD_COMMAND, 0, 1},
    [FIELD_TOKEN] = {"token", FIELD_COMMAND, 0, 1},
    [FIELD_SYSTEM] = {"EF (system parameters)", FIELD_PARAMETERS, TAG_SYSTEM_PARAMETERS, 1},
    [FIELD_CODE] = {"C6 (code space)", FIELD_SYSTEM, TAG_CODE_SPACE, 1},
    [FIELD_NONVOLATILE] = {"C8 (non-volatile memory)", FIELD_SYSTEM, TAG_NONVOLATILE_SPACE, 1},
    [FIELD_VOLATILE] = {"C7 (volatile memory)", FIELD_SYSTEM, TAG_VOLATILE_SPACE, 1},
    [FIELD_TOOLKIT] = {"CA (toolkit parameters)", FIELD_SYSTEM, TAG_TOOLKIT_PARAMETERS, 1},
    [FIELD_APPLET] = {"C9 (applet parameters)", FIELD_PARAMETERS, TAG_APPLET_PARAMETERS, 1},
    [FIELD_ACCESS_DOMAIN] = {"access domain", FIELD_TOOLKIT, 0, 1},
    [FIELD_PRIORITY] = {"priority", FIELD_TOOLKIT, 0, 0},
    [FIELD_TIMERS] = {"number of timers", FIELD_TOOLKIT, 0, 0},
    [FIELD_TEXT_LENGTH] = {"menu text length", FIELD_TOOLKIT, 0, 0},
    [FIELD_MENU] = {"list of menu entries", FIELD_TOOLKIT, 0, 2},
    [FIELD_CHANNELS] = {"number of channels", FIELD_TOOLKIT, 0, 0},
    [FIELD_MSL] = {"minimum security level", FIELD_TOOLKIT, 0, 1},
    [FIELD_TARS] = {"TAR list", FIELD_TOOLKIT, 0, 1},
};

const struct field_layout *install_layout(enum install_field field)
{
    return &layouts[field];
}

const char *install_field_name(enum install_field field)
{
    return layouts[field].name;
}
