#include "host.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* More than any pass has, since WebGPU allows no more. */
enum { MAX_BINDINGS = 32 };

typedef struct Resource {
    uint64_t id;
    Memory memory;
} Resource;

typedef struct Pipeline {
    uint64_t shader;
    VkDescriptorSetLayout set_layout;
    VkPipelineLayout layout;
    VkPipeline pipeline;
    struct Pipeline *next;
} Pipeline;

typedef struct Pass {
    const Pipeline *pipeline;
    VkDescriptorSet set;
} Pass;

struct Host {
    Gpu *gpu;
    entoptic_runtime *runtime;
    /* Every one that was ever compiled, since a size or a graph may come back. */
    Pipeline *pipelines;
    Memory staging;
    /* These are made for the plan of this revision. */
    uint64_t revision;
    Resource *resources;
    uint32_t resource_count;
    Pass *passes;
    VkDescriptorPool pool;
};

static const VkDescriptorType DESCRIPTOR_TYPES[] = {
    [ENTOPTIC_UNIFORMS] = VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER,
    [ENTOPTIC_READ_BUFFER] = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER,
    [ENTOPTIC_WRITE_BUFFER] = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER,
    [ENTOPTIC_READ_IMAGE] = VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE,
    [ENTOPTIC_WRITE_IMAGE] = VK_DESCRIPTOR_TYPE_STORAGE_IMAGE,
};

void host_check(entoptic_error *error) {
    if (error) {
        fprintf(stderr, "%s\n", entoptic_error_message(error));
        entoptic_error_free(error);
        exit(EXIT_FAILURE);
    }
}

static void *zeroed(size_t count, size_t bytes) {
    void *memory = calloc(count, bytes);
    gpu_check(memory ? VK_SUCCESS : VK_ERROR_OUT_OF_HOST_MEMORY, "calloc");
    return memory;
}

Host *host_open(Gpu *gpu, entoptic_runtime *runtime) {
    Host *host = zeroed(1, sizeof *host);
    host->gpu = gpu;
    host->runtime = runtime;
    return host;
}

static Memory *memory_of(const Host *host, uint64_t id) {
    for (uint32_t place = 0; place < host->resource_count; place++) {
        if (host->resources[place].id == id) {
            return &host->resources[place].memory;
        }
    }
    return NULL;
}

static Memory new_memory(Gpu *gpu, const entoptic_resource *resource) {
    if (resource->kind == ENTOPTIC_IMAGE) {
        return gpu_image(gpu, VK_FORMAT_R32G32B32A32_SFLOAT, resource->width, resource->height, resource->layers);
    }
    if (resource->kind == ENTOPTIC_UNIFORM_BUFFER) {
        return gpu_buffer(gpu, resource->bytes, VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT);
    }
    Memory memory = gpu_buffer(gpu, resource->bytes, VK_BUFFER_USAGE_STORAGE_BUFFER_BIT);
    vkCmdFillBuffer(gpu->commands, memory.buffer, 0, VK_WHOLE_SIZE, 0);
    return memory;
}

static void free_plan(Host *host) {
    for (uint32_t place = 0; place < host->resource_count; place++) {
        gpu_free(host->gpu, &host->resources[place].memory);
    }
    free(host->resources);
    free(host->passes);
    vkDestroyDescriptorPool(host->gpu->device, host->pool, NULL);
}

/* Those that the last plan had too are taken from it. They hold the eye's state, and results that are still good. */
static Resource *resources_of(Host *host, const entoptic_plan *plan) {
    Resource *resources = zeroed(plan->resource_count, sizeof *resources);
    for (uint32_t place = 0; place < plan->resource_count; place++) {
        const entoptic_resource *listed = &plan->resources[place];
        Memory *known = memory_of(host, listed->id);
        resources[place] = (Resource){listed->id, known ? *known : new_memory(host->gpu, listed)};
        if (known) {
            *known = (Memory){0};
        }
    }
    return resources;
}

static void lay_out(VkDevice device, const entoptic_pass *pass, Pipeline *pipeline) {
    VkDescriptorSetLayoutBinding bindings[MAX_BINDINGS];
    for (uint32_t place = 0; place < pass->binding_count; place++) {
        bindings[place] = (VkDescriptorSetLayoutBinding){
            .binding = pass->bindings[place].number,
            .descriptorType = DESCRIPTOR_TYPES[pass->bindings[place].use],
            .descriptorCount = 1,
            .stageFlags = VK_SHADER_STAGE_COMPUTE_BIT,
        };
    }
    VkDescriptorSetLayoutCreateInfo set = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
        .bindingCount = pass->binding_count,
        .pBindings = bindings,
    };
    VK(vkCreateDescriptorSetLayout(device, &set, NULL, &pipeline->set_layout));
    VkPipelineLayoutCreateInfo layout = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
        .setLayoutCount = 1,
        .pSetLayouts = &pipeline->set_layout,
    };
    VK(vkCreatePipelineLayout(device, &layout, NULL, &pipeline->layout));
}

static const Pipeline *pipeline_of(Host *host, const entoptic_pass *pass) {
    for (const Pipeline *known = host->pipelines; known; known = known->next) {
        if (known->shader == pass->shader) {
            return known;
        }
    }
    VkDevice device = host->gpu->device;
    Pipeline *pipeline = zeroed(1, sizeof *pipeline);
    *pipeline = (Pipeline){.shader = pass->shader, .next = host->pipelines};
    host->pipelines = pipeline;
    lay_out(device, pass, pipeline);

    const void *code;
    size_t bytes;
    host_check(entoptic_shader_code(host->runtime, pass->shader, ENTOPTIC_SPIRV, &code, &bytes));
    VkShaderModuleCreateInfo spirv = {
        .sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
        .codeSize = bytes,
        .pCode = code,
    };
    VkComputePipelineCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
        .stage.sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
        .stage.stage = VK_SHADER_STAGE_COMPUTE_BIT,
        .stage.pName = "main",
        .layout = pipeline->layout,
    };
    VK(vkCreateShaderModule(device, &spirv, NULL, &info.stage.module));
    VK(vkCreateComputePipelines(device, VK_NULL_HANDLE, 1, &info, NULL, &pipeline->pipeline));
    vkDestroyShaderModule(device, info.stage.module, NULL);
    return pipeline;
}

static VkDescriptorPool new_pool(VkDevice device, uint32_t passes) {
    enum { TYPES = sizeof DESCRIPTOR_TYPES / sizeof DESCRIPTOR_TYPES[0] };
    VkDescriptorPoolSize sizes[TYPES];
    for (int use = 0; use < TYPES; use++) {
        sizes[use] = (VkDescriptorPoolSize){DESCRIPTOR_TYPES[use], MAX_BINDINGS * passes};
    }
    VkDescriptorPoolCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
        .maxSets = passes,
        .poolSizeCount = TYPES,
        .pPoolSizes = sizes,
    };
    VkDescriptorPool pool;
    VK(vkCreateDescriptorPool(device, &info, NULL, &pool));
    return pool;
}

static void adopt(Host *host, const entoptic_plan *plan) {
    Resource *resources = resources_of(host, plan);
    free_plan(host);
    host->revision = plan->revision;
    host->resources = resources;
    host->resource_count = plan->resource_count;
    host->pool = new_pool(host->gpu->device, plan->pass_count);
    host->passes = zeroed(plan->pass_count, sizeof *host->passes);
    for (uint32_t place = 0; place < plan->pass_count; place++) {
        Pass *pass = &host->passes[place];
        pass->pipeline = pipeline_of(host, &plan->passes[place]);
        VkDescriptorSetAllocateInfo set = {
            .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
            .descriptorPool = host->pool,
            .descriptorSetCount = 1,
            .pSetLayouts = &pass->pipeline->set_layout,
        };
        VK(vkAllocateDescriptorSets(host->gpu->device, &set, &pass->set));
    }
}

static void upload(Host *host, const entoptic_work *work) {
    VkDeviceSize bytes = 0;
    for (uint32_t place = 0; place < work->upload_count; place++) {
        bytes += work->uploads[place].bytes;
    }
    if (bytes > host->staging.bytes) {
        gpu_free(host->gpu, &host->staging);
        host->staging = gpu_staging(host->gpu, bytes);
    }
    VkBufferCopy region = {0};
    for (uint32_t place = 0; place < work->upload_count; place++) {
        const entoptic_upload *own = &work->uploads[place];
        memcpy((char *)host->staging.mapped + region.srcOffset, own->data, own->bytes);
        region.size = own->bytes;
        vkCmdCopyBuffer(host->gpu->commands, host->staging.buffer, memory_of(host, own->resource)->buffer, 1, &region);
        region.srcOffset += own->bytes;
    }
}

/* It is done in every frame, so that the renderer may bring other images each time. */
static void bind(const Host *host, VkDescriptorSet set, const entoptic_binding *binding, HostImages images) {
    const Memory *memory = binding->resource == ENTOPTIC_SOURCE   ? images.source
                           : binding->resource == ENTOPTIC_DEPTH  ? images.depth
                           : binding->resource == ENTOPTIC_TARGET ? images.target
                                                                  : memory_of(host, binding->resource);
    VkDescriptorBufferInfo buffer = {.buffer = memory->buffer, .range = VK_WHOLE_SIZE};
    VkDescriptorImageInfo image = {.imageView = memory->view, .imageLayout = VK_IMAGE_LAYOUT_GENERAL};
    VkWriteDescriptorSet write = {
        .sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
        .dstSet = set,
        .dstBinding = binding->number,
        .descriptorCount = 1,
        .descriptorType = DESCRIPTOR_TYPES[binding->use],
        .pImageInfo = &image,
        .pBufferInfo = &buffer,
    };
    vkUpdateDescriptorSets(host->gpu->device, 1, &write, 0, NULL);
}

static void dispatch(const Host *host, const Pass *pass, const entoptic_pass *listed, HostImages images) {
    VkCommandBuffer commands = host->gpu->commands;
    for (uint32_t place = 0; place < listed->binding_count; place++) {
        bind(host, pass->set, &listed->bindings[place], images);
    }
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, pass->pipeline->pipeline);
    vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_COMPUTE, pass->pipeline->layout, 0, 1, &pass->set, 0, NULL);
    vkCmdDispatch(commands, listed->groups[0], listed->groups[1], listed->groups[2]);
}

void host_record(Host *host, const entoptic_views *views, const entoptic_frame *frame, HostImages images) {
    const entoptic_plan *plan;
    host_check(entoptic_prepare(host->runtime, views, &plan));
    if (plan->revision != host->revision) {
        adopt(host, plan);
    }
    const entoptic_work *work;
    host_check(entoptic_advance(host->runtime, frame, &work));
    gpu_barrier(host->gpu);
    upload(host, work);
    for (uint32_t step = 0; step < work->pass_count; step++) {
        uint32_t place = work->passes[step];
        gpu_barrier(host->gpu);
        dispatch(host, &host->passes[place], &plan->passes[place], images);
    }
    gpu_barrier(host->gpu);
}

void host_close(Host *host) {
    VkDevice device = host->gpu->device;
    free_plan(host);
    gpu_free(host->gpu, &host->staging);
    while (host->pipelines) {
        Pipeline *pipeline = host->pipelines;
        host->pipelines = pipeline->next;
        vkDestroyPipeline(device, pipeline->pipeline, NULL);
        vkDestroyPipelineLayout(device, pipeline->layout, NULL);
        vkDestroyDescriptorSetLayout(device, pipeline->set_layout, NULL);
        free(pipeline);
    }
    free(host);
}
