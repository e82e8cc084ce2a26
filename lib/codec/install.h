/*
 * Reads INSTALL (Open Platform 2.0.1' 9.5) and its parameters (TS 23.048 A.1.1.4). Only structure
 * is judged here: whether a value is acceptable is for a card to say. All spans point into the
 * input. Reading goes on past a fault as far as it can, and a value that overruns is cut short.
 */
#ifndef SIMPROOF_CODEC_INSTALL_H
#define SIMPROOF_CODEC_INSTALL_H

#include "lib/bytes/span.h"
#include "lib/codec/management.h"

enum install_field {
    /* the data field of INSTALL */
    FIELD_PACKAGE,
    FIELD_CLASS,    /* for load: the security domain */
    FIELD_INSTANCE, /* for load: the hash */
    FIELD_PRIVILEGES,
    FIELD_PARAMETERS,
    FIELD_TOKEN,
    /* the parameters */
    FIELD_SYSTEM,      /* EF */
    FIELD_CODE,        /* C6 */
    FIELD_NONVOLATILE, /* C8 */
    FIELD_VOLATILE,    /* C7 */
    FIELD_TOOLKIT,     /* CA */
    FIELD_APPLET,      /* C9 */
    /* the value of CA */
    FIELD_ACCESS_DOMAIN,
    FIELD_PRIORITY,
    FIELD_TIMERS,
    FIELD_TEXT_LENGTH,
    FIELD_MENU,
    FIELD_CHANNELS,
    FIELD_MSL,
    FIELD_TARS,
    FIELD_COUNT,
};

enum install_flaw {
    FLAW_MISSING,      /* mandatory, or needed by the field before it (channels without MSL) */
    FLAW_OVERRUN,      /* its length reaches past what encloses it */
    FLAW_WRONG_LENGTH, /* an AID, C6 to C8, privileges, an empty access domain, a TAR list */
    FLAW_REPEATED,     /* a second object with this tag; the first one is kept */
    FLAW_LEFT_OVER,    /* bytes in EF, CA or the parameters that are no field, or after the token */
};

enum {
    INSTALL_FAULTS_MAX = 8
};

struct install_fault {
    enum install_field field;
    enum install_flaw flaw;
    struct span bytes; /* for a missing field: empty, where it should have been */
};

struct install_faults {
    size_t count;
    struct install_fault list[INSTALL_FAULTS_MAX];
};

struct install_fields {
    bool present[FIELD_COUNT];
    struct span value[FIELD_COUNT]; /* without tag and length; the menu is its pairs */
    struct install_faults faults;
};

/*
 * Reads the data field for this P1, down to the fields of CA. TLVs may come in any order, and
 * unknown tags are passed over. Whether CA must be there depends on the applet's class, and
 * whether it may have a TAR list or three bytes of privileges on the card, so none is a fault here.
 */
void install_parse(uint8_t purpose, struct span data, struct install_fields *fields);

/* Reads the parameter field alone of INSTALL [for install]. */
void install_parse_parameters(struct span parameters, struct install_fields *fields);

/* The value as a big-endian number; 0 if it is absent, and UINT32_MAX at most. */
uint32_t install_number(const struct install_fields *fields, enum install_field field);

/* Such as "C8 (non-volatile memory)" and "is missing". */
const char *install_field_name(enum install_field field);
const char *install_flaw_name(enum install_flaw flaw);

#endif
