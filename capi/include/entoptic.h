/* Entoptic for any real-time renderer: what a person sees of your HDR frame.
 *
 * The library holds no GPU code. It tells you what to run, and you run it with your own graphics API:
 *
 *     entoptic_open(ENTOPTIC_VERSION, exported, bytes, &runtime);
 *     in each frame:
 *         entoptic_prepare(runtime, &views, &plan);    if plan->revision is new, make what it lists
 *         entoptic_advance(runtime, &frame, &work);    do its uploads, and then its dispatches
 *
 * Errors. A function that can fail returns NULL, or an error that you own and free. It then has written no result, and
 * the runtime goes on as before. No panic or exception leaves the library.
 *
 * Ownership. The library copies all that you pass to it. All that it hands out, but for errors, belongs to the runtime,
 * and each function says how long that lasts. None of it outlasts entoptic_close.
 *
 * Threads. Any thread may use a runtime, but only one at a time. Runtimes share nothing. The library starts no thread,
 * and opens no file.
 *
 * Text is UTF-8 and ends with a zero. Pairs hold the left eye's value first. */

#ifndef ENTOPTIC_H
#define ENTOPTIC_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Of this header. Later libraries go on serving it. */
#define ENTOPTIC_VERSION 1

typedef struct entoptic_runtime entoptic_runtime;
typedef struct entoptic_error entoptic_error;

/* It lasts until the error is freed. */
const char *entoptic_error_message(const entoptic_error *error);
/* It takes NULL too. */
void entoptic_error_free(entoptic_error *error);

/* ---- The graph ---- */

/* `graph` is the content of an exported .ron file, and `version` is ENTOPTIC_VERSION. */
entoptic_error *entoptic_open(uint32_t version, const void *graph, size_t bytes, entoptic_runtime **runtime);
/* It takes NULL too. */
void entoptic_close(entoptic_runtime *runtime);

/* Goes on with another graph from the next entoptic_prepare, and with the state of the nodes that both have. */
entoptic_error *entoptic_set_graph(entoptic_runtime *runtime, const void *graph, size_t bytes);

/* Starts time again, with an eye that is adapted to so many cd/m². If that is negative, it is adapted to the next frame. */
entoptic_error *entoptic_restart(entoptic_runtime *runtime, float adapted_to_cd_m2);

/* ---- Parameters ---- */

enum { ENTOPTIC_NUMBER, ENTOPTIC_WHOLE_NUMBER, ENTOPTIC_SWITCH, ENTOPTIC_CHOICE, ENTOPTIC_TEXT };

typedef struct entoptic_parameter {
    const char *path; /* Such as "observer.age". */
    const char *help;
    const char *unit;
    const char *choices; /* Of a choice, with commas between them. */
    const char *text;    /* Its value, of any kind, as text. */
    uint32_t kind;
    uint32_t is_exposed; /* Whether the graph's author has put it on a group. */
    float number;        /* Its value, if it is a number. A switch has 0 or 1. */
    float slider[2];     /* The useful range of a number. */
    float limits[2];     /* The range that is accepted. */
} entoptic_parameter;

/* Lists those that have an effect, so a choice or a switch may change the list. It lasts until the next call of this. */
entoptic_error *entoptic_parameters(entoptic_runtime *runtime, const entoptic_parameter **parameters, uint32_t *count);

/* These hold from the next entoptic_prepare. Text serves every kind, as in "70" or "true".
 * A number changes no shader. The observer's acuity, contrast_sensitivity, sphere and cylinder are switches as well: at
 * zero their passes are left out. */
entoptic_error *entoptic_set_number(entoptic_runtime *runtime, const char *path, float number);
entoptic_error *entoptic_set_text(entoptic_runtime *runtime, const char *path, const char *text);

/* ---- Your images ----
 *
 * Each is a 2D array with a layer for each eye, even for one eye, and has its first row at the top. */

#define ENTOPTIC_SOURCE 1 /* Linear Rec. 709 in any float format, before any tone map. */
#define ENTOPTIC_DEPTH 2  /* Its first channel is read. */
#define ENTOPTIC_TARGET 3 /* A storage image, which must not be the source. */

enum { ENTOPTIC_RGBA8_UNORM, ENTOPTIC_RGBA16_FLOAT, ENTOPTIC_RGBA32_FLOAT };

enum {
    ENTOPTIC_NO_DEPTH,
    ENTOPTIC_DEPTH_BUFFER,  /* A perspective's depth buffer. */
    ENTOPTIC_DEPTH_DIOPTRES /* 1 over the distance in metres along each pixel's ray. */
};

typedef struct entoptic_views {
    uint32_t eyes;          /* 1 or 2. */
    uint32_t width, height; /* Of all three images, from 1 to 16384. */
    /* The angles of each eye's left, right, upper and lower edge, as in OpenXR: left and down are negative. */
    float field_of_view_rad[2][4];
    uint32_t target_format;
    uint32_t encodes_srgb; /* If not, the target gets linear values from 0 to 1. */
    uint32_t depth_kind;
    float depth_m[2]; /* The distances that a depth buffer's 0 and 1 stand for. Either may be infinite. */
} entoptic_views;

/* ---- The plan ---- */

enum {
    ENTOPTIC_UNIFORM_BUFFER,
    ENTOPTIC_STORAGE_BUFFER, /* Fill it with zeros when you make it. */
    ENTOPTIC_IMAGE           /* A 2D array of four 32-bit floats, which passes both write and read. */
};

/* Keep it, with its content, for as long as each plan lists its id. An id that has gone never comes back. */
typedef struct entoptic_resource {
    uint64_t id;
    uint64_t bytes;
    uint32_t kind;
    uint32_t width, height, layers; /* Of an image. */
} entoptic_resource;

/*                          in Vulkan          in HLSL */
enum {
    ENTOPTIC_UNIFORMS,     /* uniform buffer   cbuffer, register b */
    ENTOPTIC_READ_BUFFER,  /* storage buffer   ByteAddressBuffer, register t */
    ENTOPTIC_WRITE_BUFFER, /* storage buffer   RWByteAddressBuffer, register u */
    ENTOPTIC_READ_IMAGE,   /* sampled image    Texture2DArray, register t. No sampler is needed */
    ENTOPTIC_WRITE_IMAGE   /* storage image    RWTexture2DArray, register u */
};

typedef struct entoptic_binding {
    uint64_t resource; /* The id of a resource, or one of your three images. */
    uint32_t number;   /* The binding in set 0, or the register in space 0. */
    uint32_t use;
} entoptic_binding;

typedef struct entoptic_pass {
    uint64_t shader; /* Equal ids mean equal code, in every plan and on every machine. */
    const char *name;
    const entoptic_binding *bindings;
    uint32_t binding_count;
    uint32_t groups[3];
} entoptic_pass;

typedef struct entoptic_plan {
    uint64_t revision; /* From 1. It rises whenever anything else in the plan changes. */
    const entoptic_resource *resources;
    const entoptic_pass *passes;
    uint32_t resource_count;
    uint32_t pass_count;
} entoptic_plan;

/* Plans the graph for these views. It costs next to nothing if neither has changed, so call it in every frame. The plan
 * lasts until the next call of this. */
entoptic_error *entoptic_prepare(entoptic_runtime *runtime, const entoptic_views *views, const entoptic_plan **plan);

enum {
    ENTOPTIC_SPIRV, /* Version 1.3, for Vulkan 1.1. */
    ENTOPTIC_HLSL,  /* Shader model 5.1. */
    ENTOPTIC_WGSL
};

/* The compute shader of one of the plan's passes. Its entry point is `main`. The code is aligned to four bytes, has a
 * zero after its `bytes`, and lasts until the next call of this. */
entoptic_error *entoptic_shader_code(entoptic_runtime *runtime, uint64_t shader, uint32_t language, const void **code,
                                     size_t *bytes);

/* ---- A frame ---- */

typedef struct entoptic_frame {
    float time_step_s; /* Since the last frame. */
    float scale_cd_m2; /* The luminance of the value 1 in the source. */
    float gaze[2][2];  /* Where each eye looks, from 0 to 1 from the top left. */
    float pupil_mm;    /* A measured diameter, or 0 for the graph's own. */
} entoptic_frame;

/* It fills a buffer from its start. No frame has two for one buffer. */
typedef struct entoptic_upload {
    uint64_t resource;
    const void *data;
    size_t bytes; /* A multiple of four. */
} entoptic_upload;

typedef struct entoptic_work {
    const entoptic_upload *uploads;
    const uint32_t *passes; /* Places in the plan. */
    uint32_t upload_count;
    uint32_t pass_count;
} entoptic_work;

/* Gives the work of the next frame: all uploads, and then the passes in order, each of which has to see what those
 * before it wrote. Do all of it, since later frames count on it. It lasts until the next call of this or of
 * entoptic_prepare. */
entoptic_error *entoptic_advance(entoptic_runtime *runtime, const entoptic_frame *frame, const entoptic_work **work);

#ifdef __cplusplus
}
#endif

#endif
