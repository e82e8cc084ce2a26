#include "tests/vm/bench.h"

#include <stdio.h>
#include <string.h>

#include "lib/codec/apdu.h"
#include "lib/codec/cap.h"
#include "lib/codec/status_word.h"
#include "tests/support/harness.h"

enum {
    LINES_MAX = 400,
    RECORDED_LE = 0x7F,
};

const char *const transcript_names[TRANSCRIPT_COUNT] = {
    "numbers", "wide", "objects", "firewall", "services", "lifecycle",
};

struct vm *bench_machine(uint32_t step_budget)
{
    return vm_create(&(struct vm_config){.persistent_size = BENCH_PERSISTENT,
                                         .volatile_size = BENCH_VOLATILE,
                                         .step_budget = step_budget});
}

char *bench_read(struct arena *arena, const char *path, size_t *length)
{
    FILE *file = fopen(path, "rb");
    REQUIRE(file != NULL);
    fseek(file, 0, SEEK_END);
    size_t size = (size_t)ftell(file);
    rewind(file);
    char *content = arena_alloc(arena, size + 1, 1);
    *length = fread(content, 1, size, file);
    fclose(file);
    return content;
}

struct span bench_load_file(struct arena *arena, const char *name)
{
    size_t length;
    const char *archive = bench_read(
        arena, source_path(arena_format(arena, "tests/vm/applets/%s.cap", name)), &length);
    struct cap_file cap;
    struct error error;
    REQUIRE(cap_parse(span_of((const uint8_t *)archive, length), arena, &cap, &error));
    return cap.load_file;
}

struct span bench_patch(struct arena *arena, struct span file, const char *patch)
{
    struct span both = hex(patch);
    struct span from = span_first(both, both.length / 2);
    uint8_t *copy = arena_copy(arena, file.data, file.length);
    size_t found = 0;
    for (size_t i = 0; i < file.length; i++) {
        if (span_starts_with(span_from(file, i), from)) {
            memcpy(&copy[i], &both.data[from.length], from.length);
            found++;
        }
    }
    ASSERT_NUMBER(found, 1);
    return span_of(copy, file.length);
}

static bool is(const struct transcript_line *line, const char *verb)
{
    return strcmp(line->words[0], verb) == 0;
}

static void parse_line(struct arena *arena, char *text, struct transcript_line *line)
{
    char *rest;
    const char *word = strtok_r(text, " ", &rest);
    for (; word != NULL && strcmp(word, "=") != 0; word = strtok_r(NULL, " ", &rest)) {
        REQUIRE(line->word_count < LINE_WORDS_MAX);
        line->words[line->word_count++] = word;
    }
    REQUIRE(line->word_count > 0);
    if (word != NULL) {
        line->recorded = hex(strtok_r(NULL, " ", &rest));
        if (strtok_r(NULL, " ", &rest) != NULL) {
            line->deviation = hex(strtok_r(NULL, " ", &rest));
        }
    }
    for (size_t i = 1; i < line->word_count; i++) {
        if (!is(line, "load")) {
            REQUIRE(i <= COUNT_OF(line->operands));
            line->operands[i - 1] = hex(line->words[i]);
        } else if (i == 1) {
            line->operands[0] = bench_load_file(arena, line->words[i]);
        } else {
            line->operands[0] = bench_patch(arena, line->operands[0], line->words[i]);
        }
    }
}

struct transcript transcript_read(struct arena *arena, const char *name)
{
    size_t length;
    char *rest = bench_read(
        arena, source_path(arena_format(arena, "tests/vm/transcripts/%s.txt", name)), &length);
    struct transcript transcript = {arena_alloc(arena, LINES_MAX, sizeof *transcript.lines), 0};
    for (unsigned number = 1; rest != NULL; number++) {
        char *text = strsep(&rest, "\n");
        if (text[0] != '\0' && text[0] != '#') {
            REQUIRE(transcript.count < LINES_MAX);
            transcript.lines[transcript.count].number = number;
            parse_line(arena, text, &transcript.lines[transcript.count++]);
        }
    }
    return transcript;
}

static bool install(struct vm *vm, const struct aid *class_aid, const struct transcript_line *line)
{
    uint8_t storage[VM_INSTALL_BUFFER_MAX];
    struct builder buffer = BUILDER_OF_ARRAY(storage);
    builder_lv(&buffer, line->operands[1]);
    builder_put(&buffer, line->operands[2]);
    struct vm_install request = {.buffer = builder_span(&buffer)};
    REQUIRE(aid_from(line->operands[1], &request.instance_aid));
    for (size_t i = 0; request.applet_class == NULL && vm_package_at(vm, i) != NULL; i++) {
        request.applet_class = vm_applet_class_find(vm_package_at(vm, i), class_aid);
    }
    struct vm_applet *applet;
    if (request.applet_class == NULL || vm_install(vm, &request, &applet).status != VM_OK) {
        return false;
    }
    vm_install_commit(vm);
    return true;
}

static bool manage(struct vm *vm, const struct transcript_line *line)
{
    struct error error;
    struct vm_package *package;
    /* On cref, such a line selects the installer. */
    vm_deselect(vm);
    if (is(line, "load")) {
        return vm_load(vm, line->operands[0], &package, &error) == VM_OK;
    }
    struct aid aid;
    REQUIRE(aid_from(line->operands[0], &aid));
    if (is(line, "install")) {
        return install(vm, &aid, line);
    }
    if (is(line, "delete")) {
        struct vm_applet *applet = vm_applet_find(vm, &aid);
        return applet != NULL && vm_applet_delete(vm, applet, &error) == VM_OK;
    }
    REQUIRE(is(line, "delete-package") || is(line, "delete-all"));
    package = vm_package_find(vm, &aid);
    return package != NULL &&
           vm_package_delete(vm, package, is(line, "delete-all"), &error) == VM_OK;
}

static struct span command_of(struct builder out, struct span header, struct span data)
{
    builder_put(&out, header);
    if (data.length > 0) {
        builder_lv(&out, data);
    }
    builder_u8(&out, RECORDED_LE);
    return builder_span(&out);
}

void transcript_play(struct vm *vm, const struct transcript_line *line, struct builder *answer)
{
    uint8_t storage[APDU_COMMAND_MAX];
    struct builder out = BUILDER_OF_ARRAY(storage);
    if (is(line, "send")) {
        vm_process(vm, command_of(out, line->operands[0], line->operands[1]), answer);
    } else if (is(line, "select")) {
        struct aid aid;
        REQUIRE(aid_from(line->operands[0], &aid));
        struct vm_applet *applet = vm_applet_find(vm, &aid);
        struct span header = SPAN_OF_BYTES(CLA_ISO, INS_SELECT, SELECT_BY_NAME, 0);
        if (applet != NULL) {
            vm_select(vm, applet, command_of(out, header, line->operands[0]), answer);
        }
    } else if (is(line, "reset")) {
        vm_reset(vm);
    } else {
        builder_u16(answer, manage(vm, line) ? SW_OK : SW_TECHNICAL_PROBLEM);
    }
}
