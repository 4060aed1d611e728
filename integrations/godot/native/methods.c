#include "methods.h"

#include <stdlib.h>

static Variant outcome(entoptic_error *error) {
    Variant message = error ? variant_text(entoptic_error_message(error)) : variant_nil();
    entoptic_error_free(error);
    return message;
}

/* (bytes) */
static Variant set_graph(Instance *self, Arguments arguments) {
    size_t bytes;
    const void *graph = bytes_in(arguments[0], &bytes);
    graph = graph ? graph : "";
    return outcome(self->runtime ? entoptic_set_graph(self->runtime, graph, bytes)
                                 : entoptic_open(ENTOPTIC_VERSION, graph, bytes, &self->runtime));
}

/* (path, text) */
static Variant set_text(Instance *self, Arguments arguments) {
    char *path = text_in(arguments[0]);
    char *text = text_in(arguments[1]);
    entoptic_error *error = entoptic_set_text(self->runtime, path, text);
    free(path);
    free(text);
    return outcome(error);
}

/* (adapted_to_cd_m2) */
static Variant restart(Instance *self, Arguments arguments) {
    return outcome(entoptic_restart(self->runtime, (float)float_in(arguments[0])));
}

static Variant of_parameter(const entoptic_parameter *parameter) {
    Variant own = variant_dictionary();
    dictionary_set(&own, "path", variant_text(parameter->path));
    dictionary_set(&own, "unit", variant_text(parameter->unit));
    dictionary_set(&own, "choices", variant_text(parameter->choices));
    dictionary_set(&own, "text", variant_text(parameter->text));
    dictionary_set(&own, "kind", variant_int(parameter->kind));
    dictionary_set(&own, "slider_from", variant_float(parameter->slider[0]));
    dictionary_set(&own, "slider_to", variant_float(parameter->slider[1]));
    return own;
}

/* () */
static Variant parameters(Instance *self, Arguments arguments) {
    (void)arguments;
    const entoptic_parameter *listed;
    uint32_t count;
    entoptic_error *error = entoptic_parameters(self->runtime, &listed, &count);
    if (error) {
        return outcome(error);
    }
    Variant all = variant_array();
    for (uint32_t place = 0; place < count; place++) {
        array_add(&all, of_parameter(&listed[place]));
    }
    return all;
}

static Variant of_numbers(const int64_t *numbers, int count) {
    Variant array = variant_array();
    for (int place = 0; place < count; place++) {
        array_add(&array, variant_int(numbers[place]));
    }
    return array;
}

static Variant of_resource(const entoptic_resource *resource) {
    Variant own = variant_dictionary();
    dictionary_set(&own, "id", variant_int((int64_t)resource->id));
    dictionary_set(&own, "kind", variant_int(resource->kind));
    dictionary_set(&own, "bytes", variant_int((int64_t)resource->bytes));
    dictionary_set(&own, "size", of_numbers((int64_t[]){resource->width, resource->height, resource->layers}, 3));
    return own;
}

static Variant of_pass(const entoptic_pass *pass) {
    Variant bindings = variant_array();
    for (uint32_t place = 0; place < pass->binding_count; place++) {
        Variant binding = variant_dictionary();
        dictionary_set(&binding, "resource", variant_int((int64_t)pass->bindings[place].resource));
        dictionary_set(&binding, "number", variant_int(pass->bindings[place].number));
        dictionary_set(&binding, "use", variant_int(pass->bindings[place].use));
        array_add(&bindings, binding);
    }
    Variant own = variant_dictionary();
    dictionary_set(&own, "shader", variant_int((int64_t)pass->shader));
    dictionary_set(&own, "name", variant_text(pass->name));
    dictionary_set(&own, "bindings", bindings);
    dictionary_set(&own, "groups", of_numbers((int64_t[]){pass->groups[0], pass->groups[1], pass->groups[2]}, 3));
    return own;
}

static Variant of_plan(const entoptic_plan *plan) {
    Variant resources = variant_array();
    for (uint32_t place = 0; place < plan->resource_count; place++) {
        array_add(&resources, of_resource(&plan->resources[place]));
    }
    Variant passes = variant_array();
    for (uint32_t place = 0; place < plan->pass_count; place++) {
        array_add(&passes, of_pass(&plan->passes[place]));
    }
    Variant own = variant_dictionary();
    dictionary_set(&own, "resources", resources);
    dictionary_set(&own, "passes", passes);
    return own;
}

/* (eyes, width, height, eight angles, two distances). It gives the plan only if that is new. */
static Variant prepare(Instance *self, Arguments arguments) {
    entoptic_views views = {
        .eyes = (uint32_t)int_in(arguments[0]),
        .width = (uint32_t)int_in(arguments[1]),
        .height = (uint32_t)int_in(arguments[2]),
        .target_format = ENTOPTIC_RGBA16_FLOAT,
        .depth_kind = ENTOPTIC_DEPTH_BUFFER,
        .depth_m = {float_at(arguments[4], 0), float_at(arguments[4], 1)},
    };
    for (int place = 0; place < 8; place++) {
        views.field_of_view_rad[place / 4][place % 4] = float_at(arguments[3], place);
    }
    const entoptic_plan *plan;
    entoptic_error *error = entoptic_prepare(self->runtime, &views, &plan);
    if (error || plan->revision == self->revision) {
        return outcome(error);
    }
    self->revision = plan->revision;
    return of_plan(plan);
}

/* (shader) */
static Variant spirv(Instance *self, Arguments arguments) {
    const void *code;
    size_t bytes;
    uint64_t shader = (uint64_t)int_in(arguments[0]);
    entoptic_error *error = entoptic_shader_code(self->runtime, shader, ENTOPTIC_SPIRV, &code, &bytes);
    return error ? outcome(error) : variant_bytes(code, bytes);
}

static Variant of_work(const entoptic_work *work) {
    Variant uploads = variant_array();
    for (uint32_t place = 0; place < work->upload_count; place++) {
        Variant upload = variant_dictionary();
        dictionary_set(&upload, "resource", variant_int((int64_t)work->uploads[place].resource));
        dictionary_set(&upload, "data", variant_bytes(work->uploads[place].data, work->uploads[place].bytes));
        array_add(&uploads, upload);
    }
    Variant passes = variant_array();
    for (uint32_t step = 0; step < work->pass_count; step++) {
        array_add(&passes, variant_int(work->passes[step]));
    }
    Variant own = variant_dictionary();
    dictionary_set(&own, "uploads", uploads);
    dictionary_set(&own, "passes", passes);
    return own;
}

/* (time_step_s, scale_cd_m2, four shares of the gaze) */
static Variant advance(Instance *self, Arguments arguments) {
    entoptic_frame frame = {.time_step_s = (float)float_in(arguments[0]), .scale_cd_m2 = (float)float_in(arguments[1])};
    for (int place = 0; place < 4; place++) {
        frame.gaze[place / 2][place % 2] = float_at(arguments[2], place);
    }
    const entoptic_work *work;
    entoptic_error *error = entoptic_advance(self->runtime, &frame, &work);
    return error ? outcome(error) : of_work(work);
}

const Method METHODS[METHOD_COUNT] = {
    {"set_graph", 1, set_graph}, {"set_text", 2, set_text}, {"restart", 1, restart}, {"parameters", 0, parameters},
    {"prepare", 5, prepare},     {"spirv", 1, spirv},       {"advance", 3, advance},
};
