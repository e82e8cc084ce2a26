#include "lib/codec/install.h"

#include "lib/bytes/reader.h"
#include "lib/codec/aid.h"
#include "lib/codec/install_layout.h"

enum {
    MEMORY_FIGURE_SIZE = 2,
    PRIVILEGES_SIZE = 1,
    PRIVILEGES_SIZE_EXTENDED = 3, /* GlobalPlatform 2.2 */
};

struct parser {
    enum install_purpose purpose; /* just one of them */
    struct install_fields *fields;
};

/* A field as found. */
struct piece {
    struct span whole; /* with tag and length */
    struct span value;
    bool overruns;
};

static void report(const struct parser *parser, enum install_field field, enum install_flaw flaw,
                   struct span bytes)
{
    struct install_faults *faults = &parser->fields->faults;
    if (faults->count < INSTALL_FAULTS_MAX) {
        faults->list[faults->count++] = (struct install_fault){field, flaw, bytes};
    }
}

static bool length_fits(enum install_purpose purpose, enum install_field field, size_t length)
{
    const bool is_aid = length >= AID_SIZE_MIN && length <= AID_SIZE_MAX;
    switch (field) {
    case FIELD_PACKAGE:
        return purpose == INSTALL_FOR_MAKE_SELECTABLE ? length == 0 : is_aid;
    case FIELD_CLASS:
        return length == 0 ? purpose != INSTALL_FOR_INSTALL
                           : is_aid && purpose != INSTALL_FOR_MAKE_SELECTABLE;
    case FIELD_INSTANCE:
        return is_aid || purpose == INSTALL_FOR_LOAD;
    case FIELD_PRIVILEGES:
        return length == PRIVILEGES_SIZE || length == PRIVILEGES_SIZE_EXTENDED;
    case FIELD_CODE:
    case FIELD_NONVOLATILE:
    case FIELD_VOLATILE:
        return length == MEMORY_FIGURE_SIZE;
    case FIELD_ACCESS_DOMAIN:
        return length > 0;
    case FIELD_TARS:
        return length % TAR_SIZE == 0;
    default:
        return true;
    }
}

/* TS 23.048 A.1.1.4.1 and A.1.1.4.2. */
static bool is_needed(const struct parser *parser, enum install_field field)
{
    switch (field) {
    case FIELD_CODE:
        return parser->purpose == INSTALL_FOR_LOAD;
    case FIELD_NONVOLATILE:
    case FIELD_VOLATILE:
    case FIELD_APPLET:
        return parser->purpose == INSTALL_FOR_INSTALL;
    case FIELD_MSL:
        return parser->fields->present[FIELD_CHANNELS];
    case FIELD_TOOLKIT:
    case FIELD_CHANNELS:
    case FIELD_TARS:
        return false;
    default:
        return true;
    }
}

static struct piece read_piece(struct reader *reader, bool tagged, size_t length_unit)
{
    const struct span start = reader->unread;
    reader_take(reader, tagged ? 1 : 0);
    const size_t length = length_unit > 0 ? reader_u8(reader) * length_unit : 1;
    struct piece piece = {.value = span_first(reader->unread, length)};
    piece.overruns = piece.value.length < length;
    reader_take(reader, piece.value.length);
    piece.whole = span_first(start, start.length - reader->unread.length);
    return piece;
}

static void read_inside(const struct parser *parser, enum install_field field, struct span value);

static void keep(const struct parser *parser, enum install_field field, const struct piece *piece)
{
    if (parser->fields->present[field]) {
        report(parser, field, FLAW_REPEATED, piece->whole);
        return;
    }
    parser->fields->present[field] = true;
    parser->fields->value[field] = piece->value;
    if (piece->overruns) {
        report(parser, field, FLAW_OVERRUN, piece->whole);
    } else if (!length_fits(parser->purpose, field, piece->value.length)) {
        report(parser, field, FLAW_WRONG_LENGTH, piece->whole);
    }
    read_inside(parser, field, piece->value);
}

/* Fields known by their position. Where the bytes end early, only the first loss is a fault. */
static void read_sequence(const struct parser *parser, enum install_field parent, struct span bytes)
{
    struct reader reader = reader_of(bytes);
    for (enum install_field field = 0; field < FIELD_COUNT; field++) {
        const struct field_layout *layout = install_layout(field);
        if (layout->parent != parent ||
            (field == FIELD_PRIVILEGES && parser->purpose == INSTALL_FOR_LOAD)) {
            continue;
        }
        if (!reader_has_more(&reader)) {
            if (is_needed(parser, field)) {
                report(parser, field, FLAW_MISSING, reader.unread);
            }
            return;
        }
        const struct piece piece = read_piece(&reader, false, layout->length_unit);
        keep(parser, field, &piece);
        if (piece.overruns) {
            return;
        }
    }
    if (reader_has_more(&reader)) {
        report(parser, parent == FIELD_COMMAND ? FIELD_TOKEN : parent, FLAW_LEFT_OVER,
               reader.unread);
    }
}

static bool field_of_tag(enum install_field parent, uint8_t tag, enum install_field *field)
{
    for (*field = 0; *field < FIELD_COUNT; (*field)++) {
        const struct field_layout *layout = install_layout(*field);
        if (layout->parent == parent && layout->tag == tag) {
            return true;
        }
    }
    return false;
}

static void read_objects(const struct parser *parser, enum install_field parent, struct span bytes)
{
    struct reader reader = reader_of(bytes);
    while (reader_has_more(&reader)) {
        const struct piece piece = read_piece(&reader, true, 1);
        enum install_field field = FIELD_COUNT;
        if (!reader.failed && field_of_tag(parent, piece.whole.data[0], &field)) {
            keep(parser, field, &piece);
        } else if (reader.failed || piece.overruns) {
            report(parser, parent, FLAW_LEFT_OVER, piece.whole);
        }
    }
    for (enum install_field field = 0; field < FIELD_COUNT; field++) {
        if (install_layout(field)->parent == parent && !parser->fields->present[field] &&
            is_needed(parser, field)) {
            report(parser, field, FLAW_MISSING, reader.unread);
        }
    }
}

static void read_inside(const struct parser *parser, enum install_field field, struct span value)
{
    if (field == FIELD_TOOLKIT) {
        read_sequence(parser, field, value);
    } else if (field == FIELD_SYSTEM ||
               (field == FIELD_PARAMETERS && parser->purpose != INSTALL_FOR_MAKE_SELECTABLE)) {
        read_objects(parser, field, value);
    }
}

void install_parse(uint8_t purpose, struct span data, struct install_fields *fields)
{
    *fields = (struct install_fields){0};
    struct parser parser = {INSTALL_FOR_MAKE_SELECTABLE, fields};
    if ((purpose & INSTALL_FOR_INSTALL) != 0) {
        parser.purpose = INSTALL_FOR_INSTALL;
    } else if ((purpose & INSTALL_FOR_LOAD) != 0) {
        parser.purpose = INSTALL_FOR_LOAD;
    }
    read_sequence(&parser, FIELD_COMMAND, data);
}

void install_parse_parameters(struct span parameters, struct install_fields *fields)
{
    *fields = (struct install_fields){0};
    const struct parser parser = {INSTALL_FOR_INSTALL, fields};
    keep(&parser, FIELD_PARAMETERS, &(struct piece){.whole = parameters, .value = parameters});
}

uint32_t install_number(const struct install_fields *fields, enum install_field field)
{
    struct reader reader = reader_of(fields->value[field]);
    uint32_t number = 0;
    while (reader_has_more(&reader)) {
        if (number > UINT32_MAX >> 8) {
            return UINT32_MAX;
        }
        number = number << 8 | reader_u8(&reader);
    }
    return number;
}

const char *install_flaw_name(enum install_flaw flaw)
{
    static const char *const names[] = {
        [FLAW_MISSING] = "is missing",
        [FLAW_OVERRUN] = "reaches past the end of what encloses it",
        [FLAW_WRONG_LENGTH] = "has a wrong length",
        [FLAW_REPEATED] = "is repeated",
        [FLAW_LEFT_OVER] = "has bytes left over",
    };
    return names[flaw];
}
