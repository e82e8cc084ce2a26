#include "runner/workspace.h"

#include <ctype.h>
#include <stdlib.h>

bool workspace_load_profile(struct workspace *workspace, const struct options *options,
                            struct error *error)
{
    struct reading reading = {&workspace->arena, error, false};
    const char *name = options_value(options, OPTION_PROFILE);
    if (workspace->data_folder == NULL) {
        workspace->data_folder = data_folder(&workspace->arena, error);
    }
    if (workspace->data_folder == NULL) {
        return false;
    }
    workspace->bench.survey = survey_of_empty_card();
    workspace->bench.profile =
        profile_load(&reading, workspace->data_folder, name != NULL ? name : "reference");
    return workspace->bench.profile != NULL;
}

const struct cap_file *workspace_load_applet(struct workspace *workspace, const char *name,
                                             struct error *error)
{
    struct arena *arena = &workspace->arena;
    struct cap_file *cap = arena_alloc(arena, 1, sizeof *cap);
    const char *file = arena_format(arena, "fixtures/applets/%s.cap", name);
    return data_load_cap(arena, data_path(arena, workspace->data_folder, file), cap, error) ? cap
                                                                                            : NULL;
}

static bool read_selection(const struct options *options, struct selection *selection,
                           struct error *error)
{
    const char *seed = options_value(options, OPTION_SHUFFLE);
    *selection = (struct selection){options->values[OPTION_ONLY], options->values[OPTION_SKIP],
                                    seed != NULL, 0};
    if (seed == NULL) {
        return true;
    }
    char *end = NULL;
    selection->seed = strtoull(seed, &end, 10);
    return (isdigit((unsigned char)*seed) && *end == '\0' && selection->seed <= UINT32_MAX) ||
           FAIL(error, "--shuffle needs a number from 0 to %u", UINT32_MAX);
}

bool workspace_load(struct workspace *workspace, const struct options *options, struct error *error)
{
    struct reading reading = {&workspace->arena, error, false};
    struct selection selection;
    if (!read_selection(options, &selection, error) ||
        !workspace_load_profile(workspace, options, error)) {
        return false;
    }
    workspace->probe = workspace_load_applet(workspace, "probe", error);
    workspace->bench.spare = workspace_load_applet(workspace, "spare", error);
    if (workspace->probe == NULL || workspace->bench.spare == NULL ||
        !suite_load(&reading, &workspace->bench, workspace->data_folder,
                    options->values[OPTION_PATHS], &workspace->suite)) {
        return false;
    }
    workspace->suite_digest =
        suite_digest(&workspace->arena, &workspace->suite, workspace->probe->load_file);
    return selection_apply(&selection, &workspace->suite, error);
}

void workspace_free(struct workspace *workspace)
{
    suite_free(&workspace->suite);
    arena_free(&workspace->arena);
}
