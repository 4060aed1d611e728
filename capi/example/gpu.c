#include "gpu.h"

#include <stdio.h>
#include <stdlib.h>

enum { MAX_QUEUE_FAMILIES = 16 };

void gpu_check(VkResult result, const char *call) {
    if (result < 0) {
        fprintf(stderr, "%s has failed with %d\n", call, result);
        exit(EXIT_FAILURE);
    }
}

static uint32_t compute_family(VkPhysicalDevice adapter) {
    VkQueueFamilyProperties families[MAX_QUEUE_FAMILIES];
    uint32_t count = MAX_QUEUE_FAMILIES;
    vkGetPhysicalDeviceQueueFamilyProperties(adapter, &count, families);
    uint32_t family = 0;
    while (family + 1 < count && !(families[family].queueFlags & VK_QUEUE_COMPUTE_BIT)) {
        family++;
    }
    return family;
}

static void begin(Gpu *gpu) {
    VkCommandBufferBeginInfo info = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
    VK(vkBeginCommandBuffer(gpu->commands, &info));
}

Gpu gpu_open(void) {
    Gpu gpu = {0};
    VkApplicationInfo application = {.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO, .apiVersion = VK_API_VERSION_1_1};
    VkInstanceCreateInfo instance = {.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO, .pApplicationInfo = &application};
    VK(vkCreateInstance(&instance, NULL, &gpu.instance));
    uint32_t adapters = 1;
    VK(vkEnumeratePhysicalDevices(gpu.instance, &adapters, &gpu.adapter));
    gpu_check(adapters == 1 ? VK_SUCCESS : VK_ERROR_INITIALIZATION_FAILED, "finding an adapter");

    uint32_t family = compute_family(gpu.adapter);
    float priority = 1.0f;
    VkDeviceQueueCreateInfo queue = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
        .queueFamilyIndex = family,
        .queueCount = 1,
        .pQueuePriorities = &priority,
    };
    VkDeviceCreateInfo device = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
        .queueCreateInfoCount = 1,
        .pQueueCreateInfos = &queue,
    };
    VK(vkCreateDevice(gpu.adapter, &device, NULL, &gpu.device));
    vkGetDeviceQueue(gpu.device, family, 0, &gpu.queue);

    VkCommandPoolCreateInfo pool = {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO, .queueFamilyIndex = family};
    VK(vkCreateCommandPool(gpu.device, &pool, NULL, &gpu.pool));
    VkCommandBufferAllocateInfo commands = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
        .commandPool = gpu.pool,
        .commandBufferCount = 1,
    };
    VK(vkAllocateCommandBuffers(gpu.device, &commands, &gpu.commands));
    begin(&gpu);
    return gpu;
}

void gpu_close(Gpu *gpu) {
    vkDestroyCommandPool(gpu->device, gpu->pool, NULL);
    vkDestroyDevice(gpu->device, NULL);
    vkDestroyInstance(gpu->instance, NULL);
}

void gpu_finish(Gpu *gpu) {
    gpu_barrier(gpu);
    VK(vkEndCommandBuffer(gpu->commands));
    VkSubmitInfo submit = {
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
        .commandBufferCount = 1,
        .pCommandBuffers = &gpu->commands,
    };
    VK(vkQueueSubmit(gpu->queue, 1, &submit, VK_NULL_HANDLE));
    VK(vkQueueWaitIdle(gpu->queue));
    VK(vkResetCommandPool(gpu->device, gpu->pool, 0));
    begin(gpu);
}

void gpu_barrier(Gpu *gpu) {
    VkPipelineStageFlags stages = VK_PIPELINE_STAGE_TRANSFER_BIT | VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT;
    VkMemoryBarrier barrier = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER,
        .srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT,
        .dstAccessMask = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT,
    };
    vkCmdPipelineBarrier(gpu->commands, stages, stages | VK_PIPELINE_STAGE_HOST_BIT, 0, 1, &barrier, 0, NULL, 0, NULL);
}

static VkDeviceMemory allocate(Gpu *gpu, VkMemoryRequirements needs, VkMemoryPropertyFlags wanted) {
    VkPhysicalDeviceMemoryProperties offered;
    vkGetPhysicalDeviceMemoryProperties(gpu->adapter, &offered);
    uint32_t type = 0;
    while (type + 1 < offered.memoryTypeCount &&
           !((needs.memoryTypeBits >> type & 1) && (offered.memoryTypes[type].propertyFlags & wanted) == wanted)) {
        type++;
    }
    VkMemoryAllocateInfo info = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
        .allocationSize = needs.size,
        .memoryTypeIndex = type,
    };
    VkDeviceMemory allocation;
    VK(vkAllocateMemory(gpu->device, &info, NULL, &allocation));
    return allocation;
}

static Memory buffer_in(Gpu *gpu, VkDeviceSize bytes, VkBufferUsageFlags usage, VkMemoryPropertyFlags wanted) {
    Memory memory = {.bytes = bytes};
    VkBufferCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
        .size = bytes,
        .usage = usage | VK_BUFFER_USAGE_TRANSFER_DST_BIT,
    };
    VK(vkCreateBuffer(gpu->device, &info, NULL, &memory.buffer));
    VkMemoryRequirements needs;
    vkGetBufferMemoryRequirements(gpu->device, memory.buffer, &needs);
    memory.allocation = allocate(gpu, needs, wanted);
    VK(vkBindBufferMemory(gpu->device, memory.buffer, memory.allocation, 0));
    return memory;
}

Memory gpu_buffer(Gpu *gpu, VkDeviceSize bytes, VkBufferUsageFlags usage) {
    return buffer_in(gpu, bytes, usage, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT);
}

Memory gpu_staging(Gpu *gpu, VkDeviceSize bytes) {
    VkMemoryPropertyFlags shared = VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
    Memory memory = buffer_in(gpu, bytes, VK_BUFFER_USAGE_TRANSFER_SRC_BIT, shared);
    VK(vkMapMemory(gpu->device, memory.allocation, 0, VK_WHOLE_SIZE, 0, &memory.mapped));
    return memory;
}

Memory gpu_image(Gpu *gpu, VkFormat format, uint32_t width, uint32_t height, uint32_t layers) {
    Memory memory = {.width = width, .height = height, .layers = layers};
    VkImageCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .imageType = VK_IMAGE_TYPE_2D,
        .format = format,
        .extent = {width, height, 1},
        .mipLevels = 1,
        .arrayLayers = layers,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_STORAGE_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT |
                 VK_IMAGE_USAGE_TRANSFER_DST_BIT,
    };
    VK(vkCreateImage(gpu->device, &info, NULL, &memory.image));
    VkMemoryRequirements needs;
    vkGetImageMemoryRequirements(gpu->device, memory.image, &needs);
    memory.allocation = allocate(gpu, needs, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT);
    VK(vkBindImageMemory(gpu->device, memory.image, memory.allocation, 0));

    VkImageSubresourceRange all = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, layers};
    VkImageViewCreateInfo view = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
        .image = memory.image,
        .viewType = VK_IMAGE_VIEW_TYPE_2D_ARRAY,
        .format = format,
        .subresourceRange = all,
    };
    VK(vkCreateImageView(gpu->device, &view, NULL, &memory.view));
    VkImageMemoryBarrier to_general = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
        .dstAccessMask = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT,
        .newLayout = VK_IMAGE_LAYOUT_GENERAL,
        .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .image = memory.image,
        .subresourceRange = all,
    };
    vkCmdPipelineBarrier(gpu->commands, VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, 0,
                         NULL, 0, NULL, 1, &to_general);
    return memory;
}

static VkBufferImageCopy whole(const Memory *image) {
    return (VkBufferImageCopy){
        .imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, image->layers},
        .imageExtent = {image->width, image->height, 1},
    };
}

void gpu_write_image(Gpu *gpu, const Memory *image, const Memory *staging) {
    VkBufferImageCopy region = whole(image);
    vkCmdCopyBufferToImage(gpu->commands, staging->buffer, image->image, VK_IMAGE_LAYOUT_GENERAL, 1, &region);
}

void gpu_read_image(Gpu *gpu, const Memory *image, const Memory *staging) {
    VkBufferImageCopy region = whole(image);
    vkCmdCopyImageToBuffer(gpu->commands, image->image, VK_IMAGE_LAYOUT_GENERAL, staging->buffer, 1, &region);
}

void gpu_free(Gpu *gpu, Memory *memory) {
    vkDestroyImageView(gpu->device, memory->view, NULL);
    vkDestroyImage(gpu->device, memory->image, NULL);
    vkDestroyBuffer(gpu->device, memory->buffer, NULL);
    vkFreeMemory(gpu->device, memory->allocation, NULL);
    *memory = (Memory){0};
}
