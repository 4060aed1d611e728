/* Calls every function rightly and wrongly, without a GPU: calls GROUPED.ron OTHER.ron...
 * The first graph has an observer, and a group that exposes a number. */

#include <assert.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "entoptic.h"

enum { MAX_GRAPH_BYTES = 1 << 20, MAX_PASSES = 256, SPIRV_MAGIC = 0x07230203 };

static const entoptic_views VIEWS = {.eyes = 1, .width = 320, .height = 200, .field_of_view_rad = {{-0.6f, 0.6f, 0.4f, -0.4f}}};
static const entoptic_frame FRAME = {.time_step_s = 0.1f, .scale_cd_m2 = 1.0f, .gaze = {{0.5f, 0.5f}}};

static void succeeds(entoptic_error *error) {
    if (error) {
        fprintf(stderr, "%s\n", entoptic_error_message(error));
        abort();
    }
}

static void fails(entoptic_error *error, const char *cause) {
    if (!strstr(entoptic_error_message(error), cause)) {
        fprintf(stderr, "\"%s\" does not say \"%s\"\n", entoptic_error_message(error), cause);
        abort();
    }
    entoptic_error_free(error);
}

static entoptic_runtime *opened(const char *path) {
    static char graph[MAX_GRAPH_BYTES];
    FILE *file = fopen(path, "rb");
    size_t bytes = fread(graph, 1, sizeof graph, file);
    fclose(file);
    entoptic_runtime *runtime = NULL;
    fails(entoptic_open(ENTOPTIC_VERSION + 1, graph, bytes, &runtime), "version 2");
    fails(entoptic_open(ENTOPTIC_VERSION, graph, bytes / 2, &runtime), "line");
    assert(!runtime);
    succeeds(entoptic_open(ENTOPTIC_VERSION, graph, bytes, &runtime));
    return runtime;
}

static const entoptic_parameter *parameter(entoptic_runtime *runtime, const char *path) {
    const entoptic_parameter *all;
    uint32_t count;
    succeeds(entoptic_parameters(runtime, &all, &count));
    while (count > 0 && strcmp(all[count - 1].path, path) != 0) {
        count--;
    }
    assert(count > 0);
    return &all[count - 1];
}

static void mistakes_are_errors_and_change_nothing(entoptic_runtime *runtime) {
    const entoptic_plan *plan;
    const entoptic_work *work;
    fails(entoptic_advance(runtime, &FRAME, &work), "entoptic_prepare first");
    succeeds(entoptic_prepare(runtime, &VIEWS, &plan));

    fails(entoptic_prepare(NULL, &VIEWS, &plan), "NULL");
    fails(entoptic_prepare(runtime, NULL, &plan), "NULL");
    fails(entoptic_prepare(runtime, &VIEWS, NULL), "NULL");
    fails(entoptic_set_text(runtime, "observer.age", "\xff"), "UTF-8");
    fails(entoptic_set_number(runtime, "observer.aeg", 70), "did you mean `age`");
    fails(entoptic_set_number(runtime, "observer.age", NAN), "outside its range");
    fails(entoptic_set_graph(runtime, "(version: 1, nodes: {})", 23), "output");
    fails(entoptic_restart(runtime, NAN), "not a number");
    entoptic_views views[] = {VIEWS, VIEWS, VIEWS, VIEWS, VIEWS};
    views[0].eyes = 3;
    views[1].width = 0;
    views[2].field_of_view_rad[0][0] = -45.0f;
    views[3].target_format = 9;
    views[4].depth_kind = ENTOPTIC_DEPTH_BUFFER;
    const char *causes[] = {"not 3", "0×200", "radians", "no target format 9", "above zero"};
    for (int place = 0; place < 5; place++) {
        fails(entoptic_prepare(runtime, &views[place], &plan), causes[place]);
    }
    entoptic_frame dark = {.time_step_s = 0.1f};
    fails(entoptic_advance(runtime, &dark, &work), "scale");

    succeeds(entoptic_prepare(runtime, &VIEWS, &plan));
    succeeds(entoptic_advance(runtime, &FRAME, &work));
    assert(plan->revision == 1 && work->pass_count == plan->pass_count);
    entoptic_error_free(NULL);
    entoptic_close(NULL);
}

static void parameters_are_listed_and_set(entoptic_runtime *runtime) {
    succeeds(entoptic_set_text(runtime, "observer.age", "70"));
    const entoptic_parameter *age = parameter(runtime, "observer.age");
    assert(age->kind == ENTOPTIC_NUMBER && age->number == 70 && strcmp(age->unit, "years") == 0 && !age->is_exposed);
    assert(age->limits[0] <= age->slider[0] && age->slider[0] < 70 && 70 < age->slider[1]);
    const entoptic_parameter *curve = parameter(runtime, "tone.curve");
    assert(curve->kind == ENTOPTIC_CHOICE && strstr(curve->choices, curve->text) && strchr(curve->choices, ','));
    succeeds(entoptic_set_number(runtime, "tone.bypassed", 0));

    const entoptic_parameter *all;
    uint32_t count;
    succeeds(entoptic_parameters(runtime, &all, &count));
    assert(all[0].is_exposed && strncmp(all[0].path, "Tunnel vision.", 14) == 0);
}

static void shaders_come_in_three_languages(entoptic_runtime *runtime) {
    const entoptic_plan *plan;
    const void *code;
    size_t bytes;
    succeeds(entoptic_prepare(runtime, &VIEWS, &plan));
    uint64_t shader = plan->passes[plan->pass_count - 1].shader;
    succeeds(entoptic_shader_code(runtime, shader, ENTOPTIC_SPIRV, &code, &bytes));
    assert(*(const uint32_t *)code == SPIRV_MAGIC && bytes % 4 == 0);
    succeeds(entoptic_shader_code(runtime, shader, ENTOPTIC_HLSL, &code, &bytes));
    assert(strlen(code) == bytes && strstr(code, "void main(") && strstr(code, "RWTexture2DArray"));
    succeeds(entoptic_shader_code(runtime, shader, ENTOPTIC_WGSL, &code, &bytes));
    assert(strlen(code) == bytes && strstr(code, "@compute"));
    fails(entoptic_shader_code(runtime, shader, 3, &code, &bytes), "no language 3");
    fails(entoptic_shader_code(runtime, shader + 1, ENTOPTIC_WGSL, &code, &bytes), "no shader");
}

static int has_shader(const uint64_t *shaders, uint32_t count, uint64_t shader) {
    while (count > 0 && shaders[count - 1] != shader) {
        count--;
    }
    return count > 0;
}

/* At zero these leave their stages out, so they are tried from a value that has them in. */
static int switches_stages_on(const char *path) {
    return strcmp(path, "observer.acuity") == 0 || strcmp(path, "observer.contrast_sensitivity") == 0 ||
           strcmp(path, "observer.sphere") == 0 || strcmp(path, "observer.cylinder") == 0;
}

static void assert_no_new_shader(entoptic_runtime *runtime, const char *path, float from, float to) {
    const entoptic_plan *plan;
    uint64_t shaders[MAX_PASSES];
    succeeds(entoptic_set_number(runtime, path, from));
    succeeds(entoptic_prepare(runtime, &VIEWS, &plan));
    uint32_t count = plan->pass_count;
    for (uint32_t place = 0; place < count; place++) {
        shaders[place] = plan->passes[place].shader;
    }
    /* One number may rule out another, as a minimum above the maximum does. */
    entoptic_error_free(entoptic_set_number(runtime, path, to));
    succeeds(entoptic_prepare(runtime, &VIEWS, &plan));
    for (uint32_t place = 0; place < plan->pass_count; place++) {
        if (!has_shader(shaders, count, plan->passes[place].shader)) {
            fprintf(stderr, "%s=%g changes %s\n", path, to, plan->passes[place].name);
            abort();
        }
    }
}

static void a_number_changes_no_shader(entoptic_runtime *runtime) {
    const entoptic_parameter *all;
    uint32_t count;
    succeeds(entoptic_parameters(runtime, &all, &count));
    for (const entoptic_parameter *own = all; own < all + count; own++) {
        if (own->kind <= ENTOPTIC_WHOLE_NUMBER) {
            int is_switch = switches_stages_on(own->path);
            float from = is_switch ? 0.5f : own->number;
            assert_no_new_shader(runtime, own->path, from, is_switch && own->slider[0] == 0 ? 0.1f : own->slider[0]);
            assert_no_new_shader(runtime, own->path, from, own->slider[1]);
            succeeds(entoptic_set_number(runtime, own->path, own->number));
        }
    }
}

int main(int count, char **arguments) {
    entoptic_runtime *runtime = opened(arguments[1]);
    mistakes_are_errors_and_change_nothing(runtime);
    parameters_are_listed_and_set(runtime);
    shaders_come_in_three_languages(runtime);
    entoptic_close(runtime);

    for (int place = 1; place < count; place++) {
        runtime = opened(arguments[place]);
        a_number_changes_no_shader(runtime);
        entoptic_close(runtime);
    }
    return EXIT_SUCCESS;
}
