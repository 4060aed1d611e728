// A libvulkan.so.1 that passes everything on to the real one, REAL_VULKAN, until it loses its devices as a driver's
// reset does. wgpu's `destroy` is gentler: after it, the driver still answers. Every adapter claims to be hardware.
//
//   LOSE_AFTER_SUBMISSIONS=N   loses them once N submissions have been made
//   a file "lose-all"          loses them while it is in the working folder; a new device removes it
//   a file "lose-workers"      the same, but not for the main thread, which draws the window
//   a file "lose-in-paint"     becomes "lose-all" once the window has been given an image to paint
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { ERROR_DEVICE_LOST = -4, DISCRETE_GPU = 2 };

typedef void *Lookup(void *parent, const char *name);
typedef struct {
    uint32_t api_version, driver_version, vendor, device, type;
} Properties;

static void (*real_properties)(void *, Properties *);
static int (*real_create_device)(void *, const void *, const void *, void *);
static int (*real_submit)(void *, uint32_t, const void *, uint64_t);
static int (*real_wait)(void *, const void *, uint64_t);
static int (*real_counter)(void *, uint64_t, uint64_t *);
static int (*real_acquire)(void *, uint64_t, uint64_t, uint64_t, uint64_t, uint32_t *);
static _Atomic long submissions;

static bool is_lost(void) {
    const char *most = getenv("LOSE_AFTER_SUBMISSIONS");
    bool is_worker = gettid() != getpid();
    return (most && submissions >= atol(most)) || access("lose-all", F_OK) == 0 ||
           (is_worker && access("lose-workers", F_OK) == 0);
}

static void properties(void *adapter, Properties *found) {
    real_properties(adapter, found);
    found->type = DISCRETE_GPU;
}

static int create_device(void *adapter, const void *info, const void *allocator, void *device) {
    unlink("lose-all");
    return real_create_device(adapter, info, allocator, device);
}

static int submit(void *queue, uint32_t count, const void *batches, uint64_t fence) {
    if (is_lost()) {
        return ERROR_DEVICE_LOST;
    }
    submissions++;
    return real_submit(queue, count, batches, fence);
}

static int wait_for(void *device, const void *info, uint64_t timeout_ns) {
    return is_lost() ? ERROR_DEVICE_LOST : real_wait(device, info, timeout_ns);
}

static int counter(void *device, uint64_t semaphore, uint64_t *value) {
    return is_lost() ? ERROR_DEVICE_LOST : real_counter(device, semaphore, value);
}

static int acquire(void *device, uint64_t chain, uint64_t timeout_ns, uint64_t signal, uint64_t fence, uint32_t *image) {
    int result = real_acquire(device, chain, timeout_ns, signal, fence, image);
    rename("lose-in-paint", "lose-all");
    return result;
}

// Keeps a function that is stood in for, and gives the stand-in.
static void *wrapped(const char *name, void *real) {
    const struct {
        const char *name;
        void *kept;
        void *stand_in;
    } table[] = {
        {"vkGetPhysicalDeviceProperties", &real_properties, properties},
        {"vkCreateDevice", &real_create_device, create_device},
        {"vkQueueSubmit", &real_submit, submit},
        {"vkWaitSemaphores", &real_wait, wait_for},
        {"vkGetSemaphoreCounterValue", &real_counter, counter},
        {"vkAcquireNextImageKHR", &real_acquire, acquire},
    };
    for (size_t row = 0; real && row < sizeof table / sizeof *table; row++) {
        if (strcmp(name, table[row].name) == 0) {
            memcpy(table[row].kept, &real, sizeof real);
            return table[row].stand_in;
        }
    }
    return real;
}

static Lookup *real_lookup(const char *name) {
    return dlsym(dlopen(REAL_VULKAN, RTLD_NOW | RTLD_DEEPBIND), name);
}

void *vkGetDeviceProcAddr(void *device, const char *name) {
    return wrapped(name, real_lookup("vkGetDeviceProcAddr")(device, name));
}

void *vkGetInstanceProcAddr(void *instance, const char *name) {
    if (strcmp(name, "vkGetDeviceProcAddr") == 0) {
        return vkGetDeviceProcAddr;
    }
    return wrapped(name, real_lookup("vkGetInstanceProcAddr")(instance, name));
}
