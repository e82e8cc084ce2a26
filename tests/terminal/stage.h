/* A terminal in front of a card that says its lines, and fails the test at any other command. */
#ifndef SIMPROOF_TESTS_TERMINAL_STAGE_H
#define SIMPROOF_TESTS_TERMINAL_STAGE_H

#include "lib/terminal/manager.h"
#include "tests/support/harness.h"

#define RID "F053494D50"
#define OWN_PREFIX RID "01000000000000"
#define OWN_AID OWN_PREFIX "53501010"
#define FOREIGN_AID "A000000151"

enum {
    STAGE_LINES_MAX = 64,
    STAGE_FIRST_TAR = 0x535010,
};

/* Must not be moved. Key set 1 is two-key 3DES with KIc 00..0F and KID 10..1F. */
struct stage {
    struct link link;
    enum protocol protocol;
    struct line {
        struct span cue;
        struct span answer;
        unsigned times;
        bool in_packet;
    } lines[STAGE_LINES_MAX];
    size_t line_count;
    size_t next_line;
    unsigned resets;
    struct command_header last_header; /* of the packets that in_packet() has answered */

    struct key_set key_set;
    struct card_traits traits;
    struct terminal_config config;
    struct terminal terminal;
    struct error error;
};

/* The session counts as started, and the keys as proven. */
void stage_open(struct stage *stage, uint8_t cla, enum protocol protocol);

/* Fails the test if lines are left. */
void stage_close(struct stage *stage);

/* A command must start with `cue`. Both are hex. */
void on_wire(struct stage *stage, const char *cue, const char *answer);
void on_wire_times(struct stage *stage, unsigned times, const char *cue, const char *answer);

/* The same for the data of a packet in one ENVELOPE, and that of its receipt with status 00. */
void in_packet(struct stage *stage, const char *cue, const char *answer);

#endif
