/* A whole renderer around Entoptic: example FIRST.ron SECOND.ron FOLDER
 *
 * It shows a lamp that passes by at night, in stereo and with depth, to a gaze that wanders. The views change their size
 * at frame 10, and the second graph takes over at frame 20. Each frame's light, depth and result go into the folder as
 * PFM pictures, with the left eye on top.
 *
 *     cc -std=c99 -I../include *.c -L.. -lentoptic_c -lvulkan -lm -o example */

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "host.h"

enum { FRAMES = 30, RESIZED_AT = 10, SECOND_GRAPH_AT = 20, EYES = 2, CHANNELS = 4, PATH_BYTES = 4096 };

/* The depth buffer is reversed, and ends at infinity. */
static const float NEAR_M = 0.1f;

/* An image, and the buffer through which the CPU reaches it. */
typedef struct Picture {
    Memory image, staging;
} Picture;

typedef struct Pictures {
    Picture light, depth, seen;
} Pictures;

static void fail(const char *path) {
    perror(path);
    exit(EXIT_FAILURE);
}

static void *read_file(const char *path, size_t *bytes) {
    FILE *file = fopen(path, "rb");
    if (!file || fseek(file, 0, SEEK_END) != 0) {
        fail(path);
    }
    *bytes = (size_t)ftell(file);
    rewind(file);
    void *content = malloc(*bytes + 1);
    if (!content || fread(content, 1, *bytes, file) != *bytes) {
        fail(path);
    }
    fclose(file);
    return content;
}

static void write_pfm(const char *folder, const char *name, int number, const Picture *picture) {
    char path[PATH_BYTES];
    snprintf(path, sizeof path, "%s/%s-%02d.pfm", folder, name, number);
    FILE *file = fopen(path, "wb");
    if (!file) {
        fail(path);
    }
    uint32_t width = picture->image.width;
    uint32_t rows = EYES * picture->image.height;
    fprintf(file, "PF\n%u %u\n-1\n", width, rows);
    const float *pixels = picture->staging.mapped;
    /* A PFM starts with its lowest row. */
    for (uint32_t row = rows; row-- > 0;) {
        for (uint32_t x = 0; x < width; x++) {
            fwrite(&pixels[CHANNELS * (row * width + x)], sizeof(float), 3, file);
        }
    }
    if (fclose(file) != 0) {
        fail(path);
    }
}

static Picture new_picture(Gpu *gpu, const entoptic_views *views) {
    return (Picture){
        gpu_image(gpu, VK_FORMAT_R32G32B32A32_SFLOAT, views->width, views->height, EYES),
        gpu_staging(gpu, sizeof(float) * CHANNELS * views->width * views->height * EYES),
    };
}

static void free_picture(Gpu *gpu, Picture *picture) {
    gpu_free(gpu, &picture->image);
    gpu_free(gpu, &picture->staging);
}

static void free_pictures(Gpu *gpu, Pictures *pictures) {
    free_picture(gpu, &pictures->light);
    free_picture(gpu, &pictures->depth);
    free_picture(gpu, &pictures->seen);
}

static entoptic_views views_at(int number) {
    return (entoptic_views){
        .eyes = EYES,
        .width = number < RESIZED_AT ? 64 : 48,
        .height = number < RESIZED_AT ? 48 : 40,
        .field_of_view_rad = {{-0.7f, 0.6f, 0.5f, -0.55f}, {-0.6f, 0.7f, 0.5f, -0.55f}},
        .target_format = ENTOPTIC_RGBA32_FLOAT,
        .depth_kind = ENTOPTIC_DEPTH_BUFFER,
        .depth_m = {INFINITY, NEAR_M},
    };
}

static entoptic_frame frame_at(int number) {
    float x = 0.3f + 0.01f * (float)number;
    return (entoptic_frame){.time_step_s = 1.0f / 90, .scale_cd_m2 = 10.0f, .gaze = {{x, 0.5f}, {x - 0.05f, 0.5f}}};
}

/* Stands for a renderer: a chequered wall that recedes to the right, and a lamp in front of it that grows brighter. */
static void render(const entoptic_views *views, int number, Pictures *pictures) {
    float *light = pictures->light.staging.mapped;
    float *depth = pictures->depth.staging.mapped;
    for (uint32_t eye = 0; eye < EYES; eye++) {
        for (uint32_t y = 0; y < views->height; y++) {
            for (uint32_t x = 0; x < views->width; x++, light += CHANNELS, depth += CHANNELS) {
                int is_lamp = x + 2 * eye == 8 + (uint32_t)number && y == 12;
                float wall = (x / 6 + y / 5) % 2 ? 0.2f : 0.01f;
                float lamp = 500.0f * (float)(1 + number);
                light[0] = is_lamp ? lamp : wall;
                light[1] = is_lamp ? 0.8f * lamp : 0.05f;
                light[2] = is_lamp ? 0.5f * lamp : 0.002f * (float)y;
                light[3] = 1.0f;
                depth[0] = depth[1] = depth[2] = depth[3] = NEAR_M / (is_lamp ? 0.3f : 0.4f + 0.1f * (float)x);
            }
        }
    }
}

int main(int count, char **arguments) {
    if (count != 4) {
        fprintf(stderr, "usage: %s FIRST.ron SECOND.ron FOLDER\n", arguments[0]);
        return EXIT_FAILURE;
    }
    size_t bytes;
    void *graph = read_file(arguments[1], &bytes);
    entoptic_runtime *runtime;
    host_check(entoptic_open(ENTOPTIC_VERSION, graph, bytes, &runtime));
    free(graph);

    Gpu gpu = gpu_open();
    Host *host = host_open(&gpu, runtime);
    Pictures pictures = {0};
    for (int number = 0; number < FRAMES; number++) {
        entoptic_views views = views_at(number);
        entoptic_frame frame = frame_at(number);
        if (views.width != pictures.light.image.width) {
            free_pictures(&gpu, &pictures);
            pictures = (Pictures){new_picture(&gpu, &views), new_picture(&gpu, &views), new_picture(&gpu, &views)};
        }
        if (number == SECOND_GRAPH_AT) {
            graph = read_file(arguments[2], &bytes);
            host_check(entoptic_set_graph(runtime, graph, bytes));
            free(graph);
        }
        render(&views, number, &pictures);
        gpu_write_image(&gpu, &pictures.light.image, &pictures.light.staging);
        gpu_write_image(&gpu, &pictures.depth.image, &pictures.depth.staging);

        host_record(host, &views, &frame, (HostImages){&pictures.light.image, &pictures.depth.image, &pictures.seen.image});

        gpu_read_image(&gpu, &pictures.seen.image, &pictures.seen.staging);
        gpu_finish(&gpu);
        write_pfm(arguments[3], "light", number, &pictures.light);
        write_pfm(arguments[3], "depth", number, &pictures.depth);
        write_pfm(arguments[3], "seen", number, &pictures.seen);
    }
    free_pictures(&gpu, &pictures);
    host_close(host);
    gpu_close(&gpu);
    entoptic_close(runtime);
    return EXIT_SUCCESS;
}
