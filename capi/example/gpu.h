/* The plain Vulkan that any renderer already has: a device, buffers, images and a command buffer. */

#ifndef GPU_H
#define GPU_H

#include <vulkan/vulkan.h>

typedef struct Gpu {
    VkInstance instance;
    VkPhysicalDevice adapter;
    VkDevice device;
    VkQueue queue;
    VkCommandPool pool;
    /* It is always recording, but during gpu_finish. */
    VkCommandBuffer commands;
} Gpu;

/* A buffer, or an array of images in the general layout. */
typedef struct Memory {
    VkDeviceMemory allocation;
    VkDeviceSize bytes;
    VkBuffer buffer;
    void *mapped;
    VkImage image;
    VkImageView view;
    uint32_t width, height, layers;
} Memory;

/* Ends the program unless Vulkan has succeeded. */
void gpu_check(VkResult result, const char *call);
#define VK(call) gpu_check(call, #call)

Gpu gpu_open(void);
void gpu_close(Gpu *gpu);
/* Submits what was recorded, and waits for it. */
void gpu_finish(Gpu *gpu);
/* What is recorded after this sees all that was written before it. */
void gpu_barrier(Gpu *gpu);

Memory gpu_buffer(Gpu *gpu, VkDeviceSize bytes, VkBufferUsageFlags usage);
/* A buffer for copies, which the CPU reads and writes through `mapped`. */
Memory gpu_staging(Gpu *gpu, VkDeviceSize bytes);
Memory gpu_image(Gpu *gpu, VkFormat format, uint32_t width, uint32_t height, uint32_t layers);
void gpu_write_image(Gpu *gpu, const Memory *image, const Memory *staging);
void gpu_read_image(Gpu *gpu, const Memory *image, const Memory *staging);
void gpu_free(Gpu *gpu, Memory *memory);

#endif
