/* Each shipped case alone, with a look at the card before and after it. */
#include "lib/bytes/hex.h"
#include "lib/terminal/content.h"
#include "lib/terminal/file_access.h"
#include "runner/commands/reference.h"
#include "runner/suite_run.h"
#include "tests/support/harness.h"

static void describe_content(struct terminal *terminal, enum status_subject subject,
                             struct text *out)
{
    struct content_list list;
    struct error error;
    REQUIRE(content_list(terminal, subject, (struct span){0}, &list, &error));
    for (size_t i = 0; i < list.count; i++) {
        hex_format(out, aid_span(&list.entries[i].aid));
        text_format(out, " %02X\n", list.entries[i].life_cycle);
    }
}

/* Its applets, packages, menu, free memory and scratch file, as a terminal sees them. */
static void describe_card(struct link *link, const struct profile *profile, struct text *out)
{
    struct terminal terminal;
    struct error error;
    struct response scratch;
    bool known = false;
    uint16_t free_size = 0;
    text_clear(out);
    REQUIRE(terminal_open(&terminal, link, &profile->terminal, &error));
    REQUIRE(terminal_identify(&terminal, &error));
    describe_content(&terminal, STATUS_OF_APPLETS, out);
    describe_content(&terminal, STATUS_OF_PACKAGES, out);
    REQUIRE(content_free_memory(&terminal, &known, &free_size, &error) && known);
    REQUIRE(file_access_read(&terminal.session, &profile->scratch->path, 4, &scratch, &error));
    text_format(out, "%u free\n", free_size);
    hex_format(out, response_data(&scratch));
    hex_format(
        out, span_of(terminal.session.handset.menu_objects, terminal.session.handset.menu_length));
    terminal_close(&terminal);
}

static size_t count_passes_alone(const char *variation)
{
    struct workspace workspace = {0};
    struct options options = {0};
    struct error error;
    struct text before = {0};
    struct text after = {0};
    size_t passes = 0;
    workspace.data_folder = source_path(".");
    if (variation != NULL) {
        paths_add(&workspace.arena, &options.values[OPTION_VARIATION], variation);
    }
    REQUIRE(workspace_load(&workspace, &options, &error));
    for (size_t i = 0; i < workspace.suite.count; i++) {
        struct workspace alone = workspace;
        alone.suite.cases = &workspace.suite.cases[i];
        alone.suite.count = 1;
        const struct run_plan plan = {.workspace = &alone, .arguments = ""};
        struct link *link = reference_open(&workspace, &options, &error);
        struct run_result run;
        REQUIRE(link != NULL);
        describe_card(link, workspace.bench.profile, &before);
        suite_run_begin(&plan, &run);
        suite_run(&plan, link, &run);
        describe_card(link, workspace.bench.profile, &after);
        ASSERT_BYTES(span_of_string(text_string(&after)), span_of_string(text_string(&before)));
        ASSERT_NUMBER(run_result_count(&run, VERDICT_FAIL) + run_result_count(&run, VERDICT_ERROR),
                      0);
        CU_ASSERT(variation != NULL || run_result_exit_code(&run) == EXIT_PASSED);
        passes += run_result_count(&run, VERDICT_PASS);
        run_result_free(&run);
        link->close(link);
    }
    text_free(&before);
    text_free(&after);
    workspace_free(&workspace);
    return passes;
}

TEST(each_case_passes_alone_and_leaves_an_empty_card_as_it_was)
{
    CU_ASSERT(count_passes_alone(NULL) > 400);
}

TEST(each_case_leaves_a_card_with_other_applets_as_it_was)
{
    CU_ASSERT(count_passes_alone("resident-applets") > 400);
}
