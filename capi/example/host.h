/* Runs Entoptic's plans on Vulkan. This is the part that a plug-in for an engine has to write. */

#ifndef HOST_H
#define HOST_H

#include "entoptic.h"
#include "gpu.h"

typedef struct Host Host;

/* Ends the program with the message, if there is an error. */
void host_check(entoptic_error *error);

Host *host_open(Gpu *gpu, entoptic_runtime *runtime);
void host_close(Host *host);

/* The renderer's own images, which the host only binds. */
typedef struct HostImages {
    const Memory *source, *depth, *target;
} HostImages;

/* Records one frame. The last one must have finished: an engine with frames in flight frees what a new plan drops only
 * when they are done, and has a staging buffer and descriptor sets for each. */
void host_record(Host *host, const entoptic_views *views, const entoptic_frame *frame, HostImages images);

#endif
